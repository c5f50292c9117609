-- One row per run, alike category, team and level that most of the team holds. Ties all have a row.
create or replace view shared_levels (
    run_id, -- The run.
    attribute, -- The attribute.
    team, -- The team.
    level, -- The level, such as a free hour.
    members, -- People in the team who hold it.
    misses -- People in the team who lack it and are not blank.
) as
with held as (
    select run_id, attribute, team, level, cast(count(*) as integer) as members
    from person_levels
    inner join assignments using (run_id, person_id)
    where level != '(blank)'
    group by run_id, attribute, team, level
)

select run_id, attribute, team, held.level, members, misses
from held
inner join team_likeness using (run_id, attribute, team, members);
