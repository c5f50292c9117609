-- One row per run and goal set that is less even than whole people allow, worst first.
create or replace view uneven_goal_sets (
    run_id, -- The run.
    goal, -- The goal set.
    goal_order, -- How many attributes it combines.
    balanced, -- False if it was only audited.
    members, -- People in it.
    fewest, -- The fewest of them in any team.
    most, -- The most of them in any team.
    furthest_off, -- The most people by which a team misses its target rounded down or up.
    excess -- Its deviation less its floor.
) as
select run_id, goal, goal_order, balanced, members, fewest, most, furthest_off, deviation - floor
from goal_sets
where deviation > floor + 1e-9
order by run_id asc, deviation - floor desc, goal_id asc;
