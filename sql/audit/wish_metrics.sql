-- One row per kind of wish that the config has columns for.
select kinds.metric, coalesce(sum(wish_costs.cost), 0) as value
from (
    values
    ('avoid', 'avoid', 'avoided_teammates'),
    ('friends', 'friends', 'friendless'),
    ('choices', 'choices', 'choice_cost'),
    ('ranks', 'choices', 'choice_cost')
) as kinds (setting, kind, metric)
left join wish_costs using (kind)
where json_array_length((select settings -> '$.wishes' from runs) -> kinds.setting) > 0
group by kinds.metric
