-- One row per goal set: its number, name and size.
with sets as (
    select level_ids, sum(members) as size from members group by level_ids
),

named as (
    select
        level_ids,
        any_value(part) as part,
        string_agg(label, ' & ' order by level_id) as label,
        list(attribute order by level_id) as attributes,
        list(level order by level_id) as levels,
        bool_and(balanced) as balanced,
        list(position order by level_id) as positions
    from (select level_ids, unnest(level_ids) as level_id from sets)
    inner join levels using (level_id)
    group by level_ids
)

select
    row_number() over (order by len(level_ids), positions, level_ids) as goal_id,
    level_ids,
    part,
    case when part = '' then label else part || ': ' || label end as goal,
    len(level_ids) as goal_order,
    attributes,
    levels,
    balanced,
    cast(size as bigint) as size
from sets
inner join named using (level_ids)
