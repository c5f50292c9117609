-- One row per person on the roster or in the assignment, for the output's quality gate.
select person_id, assignments.team, roster_rows.source_row, teams.position
from roster_rows
full join assignments using (person_id)
left join teams using (team)
