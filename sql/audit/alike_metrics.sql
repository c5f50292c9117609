-- One row per alike category, and one for them all.
select 'alike_misses:' || attribute as metric, coalesce(sum(misses), 0) as value
from (select distinct attribute from attributes where alike and kind = 'category') as names
left join team_likeness using (attribute)
group by attribute
union all
select 'alike_misses', coalesce(sum(misses), 0) from team_likeness
