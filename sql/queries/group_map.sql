-- One row per level in a part, with the chosen groups' counts in the order given.
with cells as (
    select
        goal_id,
        list(members order by list_position($names, group_name)) as counts,
        list(target order by list_position($names, group_name)) as targets
    from group_counts
    where grouping_name = $grouping_name and list_contains($names, group_name)
    group by goal_id
)

select
    goal_id,
    goal_sets.part,
    goal_sets.goal,
    goal_sets.attributes,
    goal_sets.balanced,
    goal_sets.members,
    spread.fewest,
    spread.most,
    cells.counts,
    cells.targets,
    spread.deviation > spread.floor + 1e-9 as uneven
from goal_sets
inner join group_goal_sets as spread using (goal_id)
inner join cells using (goal_id)
where spread.grouping_name = $grouping_name and goal_sets.part = $part and goal_sets.goal_order = 1
