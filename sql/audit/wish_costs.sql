-- One row per person and kind of wish that they made.
with named as (
    select distinct wishes.person_id, wishes.kind, wishes.value, own.team = other.team as together
    from wishes
    inner join assignments as own on wishes.person_id = own.person_id
    inner join assignments as other on wishes.value = other.person_id
    where wishes.kind in ('avoid', 'friends')
)

select person_id, kind, count(*) filter (together) as cost, not bool_or(together) as met
from named
where kind = 'avoid'
group by person_id, kind

union all
select person_id, kind, cast(not bool_or(together) as integer), bool_or(together)
from named
where kind = 'friends'
group by person_id, kind

union all
select
    person_id,
    kind,
    coalesce(min(position) filter (value = team) - 1, count(*)),
    count(*) filter (value = team) > 0
from wishes
inner join assignments using (person_id)
where kind = 'choices'
group by person_id, kind
