-- One row per chosen goal set, with the chosen teams' counts in the config's order.
select
    goal_id, list(members order by position) as members, list(target order by position) as targets
from goal_counts
inner join teams using (team)
where goal_id in (select unnest(cast($goals as integer[]))) and team in (select unnest($teams))
group by goal_id
