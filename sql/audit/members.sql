-- One row per goal set and team that holds any of it. A goal set is a list of level ids.
-- The sets are found again here from the stored rows, apart from the solver.
with recursive people as (
    select any_value(teams.team) as team, list_sort(list(levels.level_id)) as profile
    from assignments
    inner join teams using (team)
    inner join person_levels using (person_id)
    inner join levels using (part, attribute, level)
    group by assignments.person_id
),

profiles as materialized (
    select profile, row_number() over () as profile_id
    from (select distinct profile from people)
),

seats as (
    select profile_id, team, count(*) as members
    from people
    inner join profiles using (profile)
    group by all
),

held as materialized (
    select profile_id, level_id, position, balanced
    from (select profile_id, unnest(profile) as level_id from profiles)
    inner join levels using (level_id)
),

-- Grow each set by a level of a later attribute. One that is only audited stays single.
memberships as (
    select profile_id, [level_id] as level_ids, position, balanced
    from held
    union all
    select held.profile_id, list_append(sets.level_ids, held.level_id), held.position, true
    from memberships as sets
    inner join held on sets.profile_id = held.profile_id and sets.position < held.position
    where sets.balanced and held.balanced and len(sets.level_ids) < (select k from runs)
)

select level_ids, team, sum(members) as members
from memberships
inner join seats using (profile_id)
group by all
