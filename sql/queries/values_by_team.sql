-- One row per person who has a value of a number.
select part, team, value
from person_levels
inner join assignments using (person_id)
inner join teams using (team)
where attribute = $attribute and value is not null
