-- One row per attribute: how evenly its levels are spread. It names no level and no person.
with named as (
    select distinct attribute, position, kind, balanced from attributes where not alike
)

select
    named.attribute,
    named.kind,
    named.balanced,
    count(goal_sets.goal_id) as levels,
    coalesce(max(goal_sets.furthest_off), 0) as furthest_off,
    coalesce(sum(goal_sets.deviation), 0) as deviation,
    coalesce(sum(goal_sets.deviation - goal_sets.floor), 0) as excess
from named
left join goal_sets on goal_sets.goal_order = 1 and named.attribute = goal_sets.attributes[1]
group by named.attribute, named.position, named.kind, named.balanced
order by named.position
