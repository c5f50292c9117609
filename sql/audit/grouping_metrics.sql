-- One row per grouping and metric, in all and by order.
with sets as (
    select grouping_name, goal_order, goal_id, deviation, floor
    from group_goal_sets
    inner join goals using (goal_id)
    where balanced
),

names as (
    select distinct grouping_name from team_groups
),

by_order as (
    select
        grouping_name,
        goal_order,
        coalesce(fsum(deviation order by goal_id), 0) as deviation,
        coalesce(fsum(floor order by goal_id), 0) as floor,
        coalesce(fsum(deviation - floor order by goal_id), 0) as excess
    from (select unnest(range(1, k + 1)) as goal_order from runs) as orders
    cross join names
    left join sets using (grouping_name, goal_order)
    group by grouping_name, goal_order
),

measures as (
    select grouping_name, goal_order, measure, value
    from by_order
    unpivot (value for measure in (deviation, floor, excess))
)

select measure || ':' || grouping_name as metric, fsum(value order by goal_order) as value
from measures
group by measure, grouping_name
union all
select measure || '_order_' || goal_order || ':' || grouping_name, value from measures
