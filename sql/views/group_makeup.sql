-- One row per run, grouping, group and level of a single attribute.
create or replace view group_makeup (
    run_id, -- The run.
    grouping_name, -- The grouping, such as regiment.
    group_name, -- The group.
    part, -- The value that teams were formed within, or empty.
    attribute, -- The attribute.
    level, -- The level.
    members, -- People in the group who hold it.
    target -- The group's fair share of them.
) as
select
    group_counts.run_id,
    group_counts.grouping_name,
    group_counts.group_name,
    goal_sets.part,
    goal_sets.attributes[1],
    goal_sets.levels[1],
    group_counts.members,
    group_counts.target
from group_counts
inner join goal_sets using (run_id, goal_id)
where goal_sets.goal_order = 1;
