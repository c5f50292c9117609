-- One row per part and level, numbered in the config's order.
select
    cast(
        row_number() over (order by held.part, attributes.position, held.bin, held.level) as integer
    ) as level_id,
    held.part,
    held.attribute,
    held.level,
    attributes.position,
    attributes.balanced,
    case
        when attributes.kind = 'flag' then held.attribute else held.attribute || '=' || held.level
    end as label
from (
    select distinct teams.part, person_levels.attribute, person_levels.level, person_levels.bin
    from person_levels
    inner join assignments using (person_id)
    inner join teams using (team)
) as held
inner join attributes using (part, attribute)
where not attributes.alike
