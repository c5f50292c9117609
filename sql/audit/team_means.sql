-- One row per number and team, unless the number is alike.
select attribute, team, favg(value) as mean
from person_levels
inner join assignments using (person_id)
where value is not null and attribute not in (select attribute from attributes where alike)
group by attribute, team
