-- One row per number: its team means, its overall mean, and the standard error of a random team's.
with overall as (
    select
        attribute,
        favg(value) as centre,
        stddev_pop(value)
        * sqrt(((select count(*) from teams) - 1) / greatest(count(*) - 1, 1)) as chance
    from person_levels
    where value is not null
    group by attribute
)

select
    attribute,
    list(team order by position) as teams,
    list(mean order by position) as means,
    any_value(centre) as centre,
    any_value(chance) as chance
from team_means
inner join teams using (team)
inner join overall using (attribute)
group by attribute
order by attribute
