-- One row per team of a part, the furthest from its targets first.
select team
from teams
left join goal_counts using (team)
where teams.part = $part
group by team, position
order by
    sum(greatest(floor(target) - members, members - ceil(target), 0)) desc,
    round(sum(deviation), 6) desc,
    position
