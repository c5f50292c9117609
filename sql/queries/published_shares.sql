-- One row per attribute and level of the cohort's official run, or else of the one published last.
with reference as (
    select run_id from publications order by cohort = $cohort desc, publication desc limit 1
),

named as (
    select distinct run_id, attribute, kind
    from attributes
    inner join reference using (run_id)
    where not alike
)

select
    named.run_id,
    named.attribute,
    named.kind,
    goal_sets.levels[1] as level,
    coalesce(sum(goal_sets.members), 0) / max(runs.people) as share
from named
inner join runs using (run_id)
left join goal_sets
    on
        named.run_id = goal_sets.run_id
        and goal_sets.goal_order = 1
        and named.attribute = goal_sets.attributes[1]
group by all
