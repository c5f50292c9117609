-- One row per run and person who is with someone whom they avoid, has no friend, or got no choice.
create or replace view unmet_wishes (
    run_id, -- The run.
    person_id, -- The person.
    team, -- Their team.
    kind, -- avoid, friends or choices.
    cost -- What it adds to avoided_teammates, friendless or choice_cost.
) as
select run_id, person_id, team, kind, cost
from wish_costs
inner join assignments using (run_id, person_id)
where not met;
