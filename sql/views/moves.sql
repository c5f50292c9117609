-- One row per run and person whose place differs from the assignment that it kept.
create or replace view moves (
    run_id, -- The run.
    person_id, -- The person.
    change, -- moved, joined or left.
    from_team, -- Their team before, or null.
    to_team -- Their team now, or null.
) as
select
    run_id,
    person_id,
    case
        when kept.team is null then 'joined' when assignments.team is null then 'left' else 'moved'
    end,
    kept.team as from_team,
    assignments.team as to_team
from kept_assignments as kept
full join assignments using (run_id, person_id)
where
    kept.team is distinct from assignments.team
    and run_id in (select run_id from runs where kept_from is not null);
