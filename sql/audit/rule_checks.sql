-- One row per kind of rule, from one verdict per person, label, level or team.
with placed as (
    select rules.*, assignments.team from rules left join assignments using (person_id)
),

sizes as (
    select team, count(*) as size from assignments group by team
),

verdicts (rule, subject, holds) as (
    select 'one team each', person_id, count(*) = 1 and count(teams.team) = 1
    from assignments
    left join teams using (team)
    group by person_id

    union all
    select 'team size', team, coalesce(size, 0) between min_size and max_size
    from teams
    left join sizes using (team)

    union all
    select rule, person_id, case rule when 'pin' then team = value else team != value end
    from placed
    where
        rule in ('pin', 'forbid')
        or (
            rule = 'previous'
            and (select settings ->> '$.rules.may_return' from runs) is distinct from 'true'
        )

    union all
    select 'allow', person_id, bool_or(team = value)
    from placed
    where rule = 'allow'
    group by person_id

    union all
    select rule, value, count(distinct team) = case rule when 'together' then 1 else count(*) end
    from placed
    where rule in ('together', 'apart')
    group by rule, value

    union all
    select
        'none_or_at_least',
        any_value(goal_sets.goal),
        bool_and(goal_counts.members = 0 or goal_counts.members >= attributes.none_or_at_least)
    from goal_sets
    inner join attributes
        on goal_sets.part = attributes.part and goal_sets.attributes[1] = attributes.attribute
    inner join goal_counts using (goal_id)
    where goal_sets.goal_order = 1 and attributes.none_or_at_least is not null
    group by goal_id

    union all
    select
        'max moves', 'the run', (select count(*) from moves where change = 'moved') <= moves_allowed
    from runs
    where kept_from is not null
)

select
    rule,
    count(*) as checked,
    count(*) filter (holds is not true) as broken,
    to_json(list_sort(list(subject) filter (holds is not true))) as offenders
from verdicts
group by rule
