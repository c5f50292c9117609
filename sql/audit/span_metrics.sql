-- Two rows per alike number: the sum of the teams' spans, and the whole roster's standard deviation.
with names as (
    select distinct attribute from attributes where alike and kind = 'number'
),

spans as (
    select attribute, max(value) - min(value) as span
    from person_levels
    inner join assignments using (person_id)
    inner join names using (attribute)
    group by attribute, team
)

select 'alike_span:' || attribute as metric, coalesce(fsum(span order by span), 0) as value
from names
left join spans using (attribute)
group by attribute
union all
select 'alike_sd:' || attribute, coalesce(stddev_pop(value order by value), 0)
from names
left join person_levels using (attribute)
group by attribute
