"""``fogpat explain``."""

from argparse import Namespace
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from fogpat._base.words import listed, people
from fogpat._review.explain import explain as explanation
from fogpat._review.review import open_review
from fogpat._review.run import team_words
from fogpat.cli import _results, _terminal

Found = Mapping[str, Any]


def explain(options: Namespace) -> None:
    found = explanation(open_review(options.warehouse, options.run), options.person, options.to)
    if options.json:
        _terminal.show_json(found)
        return
    _terminal.show(f"{_called(found)} is on {team_words(found['team'])} in run {found['run_id']}.")
    _show_reasons(found)
    if options.to is None:
        _show_openings(found["teams"])
    elif found["to"] == found["team"]:
        _terminal.show("\nThey are on that team already. Name another with --to.")
    else:
        _show_move(found)
        _show_swaps(found)


def _show_reasons(found: Found) -> None:
    if found["kept"]:
        _terminal.show("They were there in the assignment that this run kept.")
    if not found["rules"]:
        _terminal.show("No rule names them.")
    _show_list("Rules:", found["rules"])
    _show_list("Wishes:", _wishes(found["wishes"]))
    _show_list(
        "Scarce goal sets, with no more people than there are teams:",
        (
            f"{goal['goal']}: {people(goal['people'])}, with {goal['on_team']:,} on this team "
            f"for a fair share of {goal['target']:.2f}"
            for goal in found["scarce_goal_sets"]
        ),
    )


def _wishes(wishes: list[Found]) -> Iterator[str]:
    for wish in wishes:
        # Only one choice can be met, so the others are not called failures.
        otherwise = "" if wish["kind"] == "choices" else " (not met)"
        yield wish["words"] + (" (met)" if wish["met"] else otherwise)


def _show_openings(teams: list[Found]) -> None:
    free = [team["team"] for team in teams if team["free_swaps"]]
    closed = [team["team"] for team in teams if not team["allowed_swaps"]]
    costly = [team["team"] for team in teams if team["allowed_swaps"] and not team["free_swaps"]]
    cases = {
        "A free swap, which keeps every rule and harms no priority": free,
        "Every swap harms a priority": costly,
        "Every swap breaks a rule": closed,
    }
    _show_list(
        "Other teams (--to TEAM gives the details):",
        (f"{case}: {listed(names, 40)}" for case, names in cases.items() if names),
    )


def _show_move(found: Found) -> None:
    move = f"Moving them alone to {team_words(found['to'])}"
    if (change := found["deviation_change"]) is None:
        _terminal.show(f"\n{move} cannot be measured, since that team has other goal sets.")
    else:
        _terminal.show(f"\n{move} would change the deviation by {_signed(change)}.")
    for line in found["effects"]:
        _terminal.show(f"  {line}")
    _show_list("It would break:", found["broken_rules"])


def _show_swaps(found: Found) -> None:
    if not found["swaps"]:
        _terminal.show(f"\nNo swap with anyone on {team_words(found['to'])} keeps every rule.")
        return
    _terminal.show("\nThe best people to send the other way:\n")
    rows = [(_called(s), _signed(s["deviation_change"]), _price(s)) for s in found["swaps"]]
    _results.show_table(["person", "deviation", "cost by priority"], rows)
    best = found["swaps"][0]
    _show_list(f"In a swap with {_called(best)}:", best["effects"])


def _price(swap: Found) -> str:
    changes = [f"{name} {_signed(rise)}" for name, rise in swap["changes"].items()]
    return ", ".join(["free"] * swap["free"] + changes)


def _show_list(heading: str, lines: Iterable[str]) -> None:
    if indented := [f"  {line}" for line in lines]:
        _terminal.show("\n".join(["", heading, *indented]))


def _called(person: Found) -> str:
    return f"{person['name']} ({person['id']})" if person["name"] else str(person["id"])


def _signed(change: float) -> str:
    if not change:
        return "0"
    return f"{change:+,.2f}" if abs(change) >= 0.01 else f"{change:+.1g}"
