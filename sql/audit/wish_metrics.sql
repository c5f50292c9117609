-- One row per kind of wish that the config has columns for.
select kinds.metric, coalesce(sum(wish_costs.cost), 0) as value
from (
    values ('avoid', 'avoided_teammates'), ('friends', 'friendless'), ('choices', 'choice_cost')
) as kinds (kind, metric)
left join wish_costs using (kind)
where json_array_length((select settings -> '$.wishes' from runs) -> kinds.kind) > 0
group by kinds.metric
