-- One row per grouping, goal set and group of its part.
with wholes as (
    select part, cast(sum(share) as bigint) as whole from teams group by part
),

held as (
    select grouping_name, goal_id, group_name, part, sum(members) as members, sum(share) as share
    from goal_counts
    inner join team_groups using (team)
    inner join teams using (team)
    group by all
)

select
    grouping_name,
    goal_id,
    group_name,
    members,
    size * share / whole as target,
    abs(members * whole - size * share) / whole as deviation
from held
inner join wholes using (part)
inner join goals using (goal_id, part)
