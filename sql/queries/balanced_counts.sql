-- One row per balanced goal set, for the teams and again for each grouping.
select
    '' as grouping_name,
    goal_id,
    goal_order,
    attributes[1] as attribute,
    floor,
    deviation - floor as excess,
    furthest_off
from goal_sets
where balanced
union all
select
    by_group.grouping_name,
    goal_sets.goal_id,
    goal_sets.goal_order,
    goal_sets.attributes[1],
    by_group.floor,
    by_group.deviation - by_group.floor,
    by_group.furthest_off
from group_goal_sets as by_group
inner join goal_sets using (goal_id)
where goal_sets.balanced
order by grouping_name, goal_id
