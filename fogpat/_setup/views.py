"""What the page is told of a config that is open."""

from collections.abc import Iterator

from fogpat._base.errors import FogpatError, capped
from fogpat._base.words import listed
from fogpat._outputs.unmatched import shares_unmatched
from fogpat._priorities.results import TINY
from fogpat._review.effects import trend_of
from fogpat._review.run import team_words
from fogpat._setup import columns, matches
from fogpat._setup.preview import Preview
from fogpat._setup.sentences import Rule, rules_of, teams_sentence
from fogpat._setup.setup import Setup
from fogpat._setup.sources import replaceable
from fogpat._setup.tries import Try
from fogpat._solver.problem import Aim
from fogpat._web.server import Json
from fogpat._web.wording import for_the_page, is_only_advice, without_advice


def overview(setup: Setup) -> Json:
    preview, config, fault = setup.preview, setup.preview.config, setup.fault
    rules = rules_of(preview)
    return {
        "revision": setup.revision,
        "name": setup.path.name,
        "canUndo": setup.can_undo,
        "fault": fault and _fault(preview, fault, rules),
        "files": [path.name for path in replaceable(config).values()],
        "tables": columns.tables(preview),
        "people": list(preview.labels.items()),
        "cohort": config.roster.cohort,
        "hasId": config.roster.id is not None,
        "leftOut": list(_left_out(preview)),
        "notes": _notes(preview),
        "questions": [without_advice(question) for question in setup.questions],
        "unmatched": matches.unmatched(preview),
        "confirmed": matches.confirmed(preview),
        "keep": setup.tries.keep and {"run": setup.tries.keep, "moves": setup.tries.max_moves},
        "newerRun": setup.newer_run(),
        "teams": _teams(preview),
        "priorities": list(setup.aims.items()),
        "pairs": config.k > 1 if len(config.balanced) > 1 else None,
        "rules": [
            {
                "words": rule.words,
                "rows": rule.rows,
                "quota": rule.quota,
                "blamed": bool(fault and _details_about(rule, fault)),
            }
            for rule in rules
        ],
        "progress": progress(setup),
    }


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


def _fault(preview: Preview, fault: FogpatError, rules: list[Rule]) -> Json:
    """With the edit that would end it, if there is an evident one."""
    config, plan = preview.config, preview.plan
    gate = config.wishes.max_unmatched if config.wishes else None
    if (
        plan
        and plan.wishes
        and gate is not None
        and max(shares_unmatched(plan.wishes).values()) > gate
    ):
        return {
            "words": "So many typed names are unmatched that the teams would miss much of what "
            "people asked for. Settle them under \u201cNames to confirm\u201d, in step 1.",
            "details": [],
            "remedy": ["allow_unmatched", "Go on without those wishes"],
        }
    # The page marks the rules themselves, so it needs only what is said beyond naming them.
    naming = {detail for rule in rules for detail in _details_about(rule, fault)}
    details = [_beyond_naming(one, rules) if one in naming else one for one in fault.details]
    return {
        "words": for_the_page(fault.summary),
        "details": [for_the_page(detail) for detail in details if detail],
        "remedy": _remedy(preview),
    }


def _remedy(preview: Preview) -> list[str] | None:
    has_repeats = len(set(preview.ids)) < len(preview.ids) and "" not in preview.ids
    if has_repeats and not preview.config.roster.from_database:
        return ["keep_last_rows", "Keep each person's last row"]
    if preview.stray_words:
        return ["blank_stray_words", "Count those cells as blank"]
    return None


def _details_about(rule: Rule, fault: FogpatError) -> list[str]:
    return [detail for detail in fault.details if detail.startswith(tuple(rule.marks))]


def _beyond_naming(detail: str, rules: list[Rule]) -> str:
    """A conflict only lists a line of the rules file, whereas a bad line comes with its reason."""
    for rule in rules:
        for mark in rule.marks:
            if detail.startswith(mark) and rule.quota is not None:
                return detail.removeprefix(mark).lstrip(". ")
    return "" if " line " in detail.partition(":")[0] else detail


def _notes(preview: Preview) -> list[str]:
    source = preview.plan or preview.table
    notes = [without_advice(n) for n in source.notes if not is_only_advice(n)] if source else []
    return [*notes, *matches.without_answers(preview), *matches.beyond_confirming(preview)]


def _left_out(preview: Preview) -> Iterator[Json]:
    roster = preview.config.roster
    for column, values in (roster.only or {}).items():
        words = f'Everyone whose "{column}" is not {listed(list(map(str, values)))}'
        yield {"words": words, "key": "only", "column": column, "place": 0}
    for column, values in (roster.skip or {}).items():
        for place, value in enumerate(values):
            words = f'Everyone whose "{column}" is {value}'
            if column == roster.id:
                words = preview.called(str(value))
            yield {"words": words, "key": "skip", "column": column, "place": place}


def _teams(preview: Preview) -> Json:
    settings, table = preview.config.teams, preview.teams
    if table:
        listed_rows = table.cells.to_dicts()
    else:
        names = settings.names or map(str, range(1, len(settings.sizes or ()) + 1))
        listed_rows = [{"team": name} for name in names]
        for row, size in zip(listed_rows, settings.sizes or (), strict=False):
            row["size"] = str(size)
    rows = [
        {
            "name": row["team"],
            "least": row.get("size") or row.get("min_size", ""),
            "most": row.get("size") or row.get("max_size", ""),
        }
        for row in listed_rows
    ]
    by = "list" if rows or settings.from_table else "count" if settings.count else "size"
    return {
        "words": teams_sentence(preview),
        "by": by,
        "count": settings.count or len(preview.team_names) or None,
        "size": settings.size,
        "rows": rows,
        "source": table.name if table and settings.sources else None,
        "areChosen": preview.config.has_choices and by == "list",
        "takesLimits": not settings.sizes,
        "least": settings.min_size,
        "most": settings.max_size,
        "optional": settings.optional if preview.config.has_choices and by != "size" else None,
        "within": settings.within,
        "names": [[name, team_words(name)] for name in preview.team_names],
    }
