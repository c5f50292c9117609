-- One row per run and person, with their cells from the roster.
create or replace view team_rosters (
    run_id, -- The run.
    team, -- The team.
    person_id, -- The person.
    cells -- Their roster columns; read one as cells ->> 'name'.
) as
select assignments.run_id, assignments.team, assignments.person_id, roster_rows.cells
from assignments
inner join roster_rows using (run_id, person_id);
