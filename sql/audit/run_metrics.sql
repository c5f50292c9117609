-- One row per metric that the stored rows determine.
with balanced_sets as (
    select * from goal_sets where balanced
),

by_order as (
    select
        goal_order,
        cast(count(goal_id) as double) as goal_sets,
        coalesce(fsum(deviation), 0) as deviation,
        coalesce(fsum(floor), 0) as floor,
        coalesce(fsum(deviation - floor), 0) as excess
    from (select unnest(range(1, k + 1)) as goal_order from runs)
    left join balanced_sets using (goal_order)
    group by goal_order
),

measures as (
    select goal_order, metric, value
    from by_order
    unpivot (value for metric in (goal_sets, deviation, floor, excess))
),

spreads as (
    select attribute, part, stddev_pop(value) as spread
    from person_levels
    inner join assignments using (person_id)
    inner join teams using (team)
    where value is not null
    group by attribute, part
),

mean_ranges as (
    select attribute, coalesce((max(mean) - min(mean)) / nullif(max(spread), 0), 0) as span
    from team_means
    inner join teams using (team)
    inner join spreads using (attribute, part)
    group by attribute, part
),

former_teammates as (
    select count(*) as together
    from rules
    inner join assignments using (person_id)
    where rule = 'previous'
    group by source, value, team
)

select metric, fsum(value order by goal_order) as value from measures group by metric
union all
select metric || '_order_' || goal_order, value from measures
union all
select 'within_distance', fsum(within_distance order by position) from teams
union all
select 'mean_range_in_sd:' || attribute, max(span) from mean_ranges group by attribute
union all
select 'reunions', sum(together * (together - 1) / 2) from former_teammates having count(*) > 0
union all
select 'people_' || kinds.change, count(moves.person_id)
from (values ('moved'), ('joined'), ('left')) as kinds (change)
left join moves using (change)
where exists (select 1 from runs where kept_from is not null)
group by kinds.change
