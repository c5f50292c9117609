-- One row per number and team.
select attribute, team, favg(value) as mean
from person_levels
inner join assignments using (person_id)
where value is not null
group by attribute, team
