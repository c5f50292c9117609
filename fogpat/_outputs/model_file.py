"""Write a run's goal program as an LP or MPS file, under a key to its names."""

import json
import textwrap
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from fogpat._base.errors import InputError
from fogpat._base.files import require_writable, whole_file
from fogpat._config import limits
from fogpat._goals.plan import PartProblem, Plan
from fogpat._priorities import wishes_of
from fogpat._solver.costs.deviation import Deviation
from fogpat._solver.problem import Solution
from fogpat._solver.proofs.whole_program import WholeProgram, part_prefix, whole_program

_COMMENT = {".lp": "\\", ".mps": "*"}
_WIDTH = 200  # some solvers refuse a long line, even as a comment


def require_model_file(path: Path, *inputs: Path | None) -> None:
    if path.suffix.lower() not in _COMMENT:
        raise InputError(f"Cannot tell how to write a model to {path.name}. End it in .lp or .mps.")
    require_writable(path, *inputs)


def require_small_enough(posed: Sequence[PartProblem]) -> None:
    size = sum(one.problem.teams * one.problem.goals.size for one in posed)
    limits.require(size, limits.MODEL_FILE, "coefficients in a model file", "Leave out --model.")


def write_model(plan: Plan, posed: Sequence[PartProblem], solution: Solution, path: Path) -> float:
    """Returns the objective that the run's teams reach in it."""
    require_small_enough(posed)
    parts = [
        (one.problem, solution.team[one.part.people] - plan.teams.span(one.part.index).start)
        for one in posed
    ]
    whole = whole_program(parts, solution.moves_allowed - int(plan.transfers.sum()))
    suffix, key = path.suffix.lower(), ""
    for sentence in *_priorities(whole), *_key(plan, posed):
        for line in textwrap.wrap(sentence, _WIDTH, subsequent_indent="  "):
            key += f"{_COMMENT[suffix]} {line}\n"
    with whole_file(path) as draft:
        (whole.program.writeLP if suffix == ".lp" else whole.program.writeMPS)(str(draft))
        draft.write_bytes(key.encode() + draft.read_bytes())
    return whole.objective


def how_to_check(objective: float) -> str:
    return f"Compare its least objective with {objective:.10g}, which these teams reach."


def _priorities(whole: WholeProgram) -> Iterator[str]:
    yield f"The objective is Z, with any weights. {how_to_check(whole.objective)}"
    yield "The priorities, most important first:"
    for place, (name, reached, held) in enumerate(whole.priorities, 1):
        how = f"is held there by hold_{name}" if held else "is not held"
        yield f"{place}. {name} reached {reached:.10g}, and {how}."


def _key(plan: Plan, posed: Sequence[PartProblem]) -> Iterator[str]:
    """JSON's quotes keep users' text in ASCII, and inside its comment."""
    yield "x_lotL_teamT is how many people of lot L, who are all alike, are on team T."
    if plan.teams.groups:
        yield "In a name with groupingG, teamT stands for the whole group whose first team is T."
    for index, one in enumerate(posed):
        prefix = part_prefix(index, len(posed))
        for number, name in enumerate(plan.teams.names[plan.teams.span(one.part.index)], 1):
            yield f"{prefix}team{number} is {json.dumps(name[:200])}"
        yield from (prefix + line for line in _priorities_key(plan, one))
        levels = [f"{name}={level}" for name, level in one.part.levels["attribute", "level"].rows()]
        holds = Deviation(one.problem).holds
        shared = (holds.T @ holds[:, : len(levels)]).toarray() == holds.sum(axis=0)[:, None]
        for number, row in enumerate(shared, 1):
            held = " & ".join(levels[level] for level in np.flatnonzero(row))
            yield f"{prefix}goal{number} is all who have {json.dumps(held[:200])}"


def _priorities_key(plan: Plan, one: PartProblem) -> Iterator[str]:
    span = plan.teams.span(one.part.index)
    for number, (grouping, groups) in enumerate(plan.teams.groups.items(), 1):
        yield f"grouping{number} is {json.dumps(grouping[:200])}"
        for team, group in enumerate(groups[span], 1):
            yield f"team{team} is in {json.dumps(group[:200])} of grouping{number}"
    for number, name in enumerate(plan.config.alike, 1):
        yield f"misses{number} counts those who lack their team's {json.dumps(name[:200])}"
    if numbers := plan.config.alike_numbers:
        names = ", ".join(json.dumps(name[:200]) for name in numbers)
        units = ", each in standard deviations" if len(numbers) > 1 else ""
        yield f"spans_cost adds up every team's highest less its lowest {names}{units}"
    if one.problem.ranks_averages:
        for number, name in enumerate(plan.config.tolerances, 1):
            yield f"number{number} is {json.dumps(name[:200])}, in standard deviations"
    for name, wish in wishes_of(plan.config).items():
        yield f"{name}_cost is {wish.metric}, less any wishes that reach beyond a part"
