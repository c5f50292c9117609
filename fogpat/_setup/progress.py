"""What the page is told of the present try, beside the last one."""

from fogpat._base.errors import capped
from fogpat._priorities.results import TINY
from fogpat._review.effects import trend_of
from fogpat._review.run import team_words
from fogpat._setup.preview import Preview
from fogpat._setup.setup import Setup
from fogpat._setup.tries import Try
from fogpat._solver.problem import Aim
from fogpat._web.server import Json


def progress(setup: Setup) -> Json:
    """The try for the present settings, finished or not, and the one before it."""
    search, shown = setup.search, None
    is_running = bool(search and search.is_running)
    current = setup.current()
    earlier = next((one for one in setup.tries.latest if one is not current), None)
    if search and is_running:
        shown = search.so_far()
    elif current and not setup.fault:
        shown = current.card, current.found.open_teams, current.found.team
    now = None
    if shown:
        card, names, team = shown
        now = card | {
            "lines": _compared(card["lines"], setup.aims, earlier),
            "teamNames": [team_words(name) for name in names],
            "team": team,
            "late": _late_changes(setup.preview, [names[place] for place in team]),
            "run": current.run_id if current and not is_running else None,
        }
    return {
        "running": is_running,
        "now": now,
        "earlier": earlier
        and earlier.card | {"lines": _compared(earlier.card["lines"], earlier.aims, None)},
        "changes": _changes(setup, earlier) if earlier else [],
    }


def _compared(lines: list[Json], aims: dict[str, str], earlier: Try | None) -> list[Json]:
    """Under their priorities' sentences. One is better or worse only if both tries measured it."""
    before = {line["priority"]: line for line in earlier.card["lines"]} if earlier else {}
    compared = []
    for line in lines:
        aim, was, rise = line["priority"].partition(":")[0], before.get(line["priority"]), 0
        basis = Aim.SINGLES if aim == Aim.COMBINATIONS else aim
        if earlier and was and line["proof"] and was["proof"] and line["words"] != was["words"]:
            is_alike = earlier.aims.get(basis) == aims.get(basis)
            rise = line["value"] - was["value"] if is_alike else 0
        title = aims.get(line["priority"], line["title"])
        compared.append(line | {"title": title, "trend": trend_of(rise if abs(rise) > TINY else 0)})
    return compared


def _late_changes(preview: Preview, teams: list[str]) -> list[str]:
    """Who joined, moved and left, if stored teams are kept. ``teams`` has each person's."""
    if not preview.plan or not (kept := preview.plan.kept):
        return []
    before, joined, moved = dict(kept.rows.rows()), [], []
    for person, team in zip(preview.ids, teams, strict=True):
        name, was = preview.called(person), before.pop(person, None)
        if was is None:
            joined.append(f"{name} joins {team_words(team)}")
        elif was != team:
            moved.append(f"{name} moves from {team_words(was)} to {team_words(team)}")
    left = [f"{preview.called(person)} leaves {team_words(was)}" for person, was in before.items()]
    return capped([*joined, *left, *(moved or ["Everyone else stays on their team"])])


def _changes(setup: Setup, earlier: Try) -> list[str]:
    asked, aims = setup.asked, setup.aims
    changes = [f"Now: {words}" for words in asked if words not in earlier.asked]
    changes += [f"No longer: {words}" for words in earlier.asked if words not in asked]
    if [aim for aim in aims if aim in earlier.aims] != [a for a in earlier.aims if a in aims]:
        changes.append("The priorities are in another order")
    return changes or ["The roster, or how it is read, has changed"]
