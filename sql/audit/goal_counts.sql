-- One row per goal set and team of its part.
with shares as (
    select team, part, share, cast(sum(share) over (partition by part) as bigint) as whole
    from teams
),

held as (
    select goal_id, team, members from members inner join goals using (level_ids)
)

select
    goals.goal_id,
    goals.goal,
    goals.goal_order,
    goals.balanced,
    shares.team,
    coalesce(held.members, 0) as members,
    goals.size * shares.share / shares.whole as target,
    abs(coalesce(held.members, 0) * shares.whole - goals.size * shares.share)
    / shares.whole as deviation
from goals
inner join shares using (part)
left join held on goals.goal_id = held.goal_id and shares.team = held.team
