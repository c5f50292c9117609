-- One row per part and group of a grouping, in the config's order.
select part, group_name, count(person_id) as size
from team_groups
inner join teams using (team)
left join assignments using (team)
where grouping_name = $grouping_name
group by part, group_name
order by min(position)
