-- One row per goal set: how it is spread, and the best spread that whole people allow.
with shares as (
    select part, share, cast(sum(share) over (partition by part) as bigint) as whole from teams
),

remainders as (
    select part, size, whole, size * share % whole as remainder
    from (select distinct part, size from goals)
    inner join shares using (part)
),

-- At best, the teams with the largest remainders round up and the others round down.
rounded as (
    select
        *,
        row_number() over (partition by part, size order by remainder desc) * whole
        <= sum(remainder) over (partition by part, size) as rounds_up
    from remainders
),

floors as (
    select
        part,
        size,
        max(whole) as whole,
        sum(case when rounds_up then whole - remainder else remainder end) / max(whole) as floor
    from rounded
    group by part, size
),

spreads as (
    select
        goal_id,
        min(members) as fewest,
        max(members) as most,
        max(greatest(floor(target) - members, members - ceil(target), 0)) as furthest_off,
        sum(deviation) as deviation
    from goal_counts
    group by goal_id
)

select
    goal_id,
    part,
    goal,
    goal_order,
    attributes,
    levels,
    balanced,
    size as members,
    fewest,
    most,
    furthest_off,
    round(deviation * whole) / whole as deviation, -- a whole number of parts, less rounding noise
    floor
from goals
inner join floors using (part, size)
inner join spreads using (goal_id)
