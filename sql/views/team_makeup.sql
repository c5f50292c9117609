-- One row per run, team and level of a single attribute.
create or replace view team_makeup (
    run_id, -- The run.
    team, -- The team.
    attribute, -- The attribute.
    level, -- The level.
    members, -- People in the team who hold it.
    target -- The team's fair share of them.
) as
select
    goal_counts.run_id,
    goal_counts.team,
    goal_sets.attributes[1],
    goal_sets.levels[1],
    goal_counts.members,
    goal_counts.target
from goal_counts
inner join goal_sets using (run_id, goal_id)
where goal_sets.goal_order = 1;
