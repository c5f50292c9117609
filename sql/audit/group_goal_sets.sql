-- One row per grouping and goal set: how it is spread, and the best that whole people allow.
with counts as (
    select *, target - floor(target) as remainder from group_counts
),

-- At best, the groups with the largest remainders round up and the others round down.
rounded as (
    select
        *,
        row_number() over (partition by grouping_name, goal_id order by remainder desc)
        <= round(sum(remainder) over (partition by grouping_name, goal_id)) as rounds_up
    from counts
),

wholes as (
    select goal_id, cast(sum(share) as bigint) as whole
    from goals
    inner join teams using (part)
    group by goal_id
)

-- Each sum is a whole number of parts, less rounding noise.
select
    grouping_name,
    goal_id,
    min(members) as fewest,
    max(members) as most,
    max(greatest(floor(target) - members, members - ceil(target), 0)) as furthest_off,
    round(sum(deviation) * whole) / whole as deviation,
    round(sum(case when rounds_up then 1 - remainder else remainder end) * whole) / whole as floor
from rounded
inner join wholes using (goal_id)
group by grouping_name, goal_id, whole
