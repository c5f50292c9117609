-- One row per level: the fewest and the most of it in any team.
-- Parts have bins of their own, so with several parts a number's bins make one row.
with parts as (
    select count(distinct part) as parts from teams
),

levels as (
    select
        attributes.attribute,
        case
            when parts > 1 and kind = 'number' and levels[1] != $blank then 'each range'
            else levels[1]
        end as level,
        goal_id,
        part,
        fewest,
        most
    from goal_sets
    inner join attributes using (part)
    cross join parts
    where goal_order = 1 and goal_sets.attributes[1] = attributes.attribute
)

select
    attribute,
    level,
    case when count(distinct part) = (select parts from parts) then min(fewest) else 0 end
        as fewest,
    max(most) as most
from levels
group by attribute, level
order by min(goal_id)
