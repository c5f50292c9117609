-- One row per team, in the config's order.
select team, part, count(person_id) as size, min_size, max_size
from teams
left join assignments using (team)
group by team, part, position, min_size, max_size
order by position
