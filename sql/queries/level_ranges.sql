-- One row per level: the fewest and the most of it in any team.
select attributes[1] as attribute, levels[1] as level, min(fewest) as fewest, max(most) as most
from goal_sets
where goal_order = 1
group by all
order by min(goal_id)
