-- One row per alike category and team in which anyone has a level. A blank fits any team.
with held as (
    select attribute, team, level, person_id
    from person_levels
    inner join assignments using (person_id)
    where
        level != '(blank)'
        and attribute in (select attribute from attributes where alike and kind = 'category')
),

answered as (
    select attribute, team, count(distinct person_id) as people from held group by all
),

commonest as (
    select attribute, team, level, count(*) as members
    from held
    group by attribute, team, level
    qualify row_number() over (partition by attribute, team order by count(*) desc, level asc) = 1
)

select attribute, team, level, members, people - members as misses
from commonest
inner join answered using (attribute, team)
