-- One row per team in which anyone has a value of a number.
select team, min(value) as lowest, max(value) as highest
from person_levels
inner join assignments using (person_id)
where attribute = $attribute and value is not null
group by team
