"""From teams, whoever made them, to a record that SQL has measured."""

from fogpat._assign.assign import Assignment
from fogpat._audit import entries
from fogpat._audit.audit import audit_solution, audit_teams
from fogpat._audit.record import Record, RecordWriter, Start
from fogpat._solver.problem import Ints
from fogpat._steps.pose import Posed


def audit(start: Start, posed: Posed, assignment: Assignment, *, snapshot: bool = True) -> Record:
    """The solver's teams. It fails unless SQL bears out what the solver claims.

    A run that is to be stored needs the ``snapshot``, which is a copy of the roster's rows.
    """
    writer = _begin(start, posed, snapshot=snapshot)
    audit_solution(writer, posed.plan, posed.problems, assignment)
    return writer.finish()


def audit_given(
    start: Start,
    posed: Posed,
    team: Ints,
    moves_allowed: int | None = None,
    *,
    snapshot: bool = True,
) -> Record:
    """Teams that were made elsewhere, as each person's index among the plan's teams.

    Broken rules are counted and not refused. Given ``moves_allowed``, so are the moves since the
    plan's kept teams.
    """
    writer = _begin(start, posed, snapshot=snapshot)
    audit_teams(writer, posed.plan, posed.problems, team, moves_allowed)
    writer.describe(status="feasible")  # nothing is proven of them
    return writer.finish()


def _begin(start: Start, posed: Posed, *, snapshot: bool) -> RecordWriter:
    writer = RecordWriter.begin(start)
    writer.add_notes(posed.notes)
    if snapshot:
        entries.enter_snapshot(writer, posed.plan.roster, posed.plan.config)
    return writer
