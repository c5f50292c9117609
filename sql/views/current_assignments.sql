-- One row per cohort and person: the official teams.
create or replace view current_assignments (
    cohort, -- The cohort.
    person_id, -- The person.
    team, -- Their team.
    run_id -- The published run.
) as
select current_runs.cohort, assignments.person_id, assignments.team, assignments.run_id
from current_runs
inner join assignments on current_runs.run_id = assignments.run_id;
