-- One row per cohort and level of a flag or category: its share in the official run, beside the cohort before.
create or replace view year_on_year (
    cohort, -- The cohort.
    run_id, -- Its official run.
    attribute, -- The attribute.
    level, -- The level.
    members, -- People who hold it.
    share, -- Their share of the roster.
    share_before, -- The same in the last earlier cohort that had this level, by first publication.
    excess -- The level's deviation less its floor.
) as
with shares as (
    select
        runs.cohort,
        runs.run_id,
        goal_sets.attributes[1] as attribute,
        goal_sets.levels[1] as level,
        cast(sum(goal_sets.members) as integer) as members,
        sum(goal_sets.members) / max(runs.people) as share,
        sum(goal_sets.deviation - goal_sets.floor) as excess
    from current_runs
    inner join runs using (run_id)
    inner join goal_sets using (run_id)
    inner join attributes using (run_id, part)
    where
        goal_sets.goal_order = 1
        and goal_sets.attributes[1] = attributes.attribute
        and attributes.kind != 'number'
    group by runs.cohort, runs.run_id, goal_sets.attributes[1], goal_sets.levels[1]
),

cohorts as (
    select cohort, min(publication) as first_published from publications group by cohort
)

select
    cohort,
    run_id,
    attribute,
    level,
    members,
    share,
    lag(share) over (partition by attribute, level order by first_published),
    excess
from shares
inner join cohorts using (cohort);
