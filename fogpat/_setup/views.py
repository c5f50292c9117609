"""What the page is told of a config that is open."""

from collections.abc import Iterator

from fogpat._base.words import listed
from fogpat._review.run import team_words
from fogpat._setup import columns, faults, matches
from fogpat._setup.preview import Preview
from fogpat._setup.progress import progress
from fogpat._setup.sentences import rules_of, teams_sentence
from fogpat._setup.setup import Setup
from fogpat._setup.sources import replaceable
from fogpat._web.server import Json
from fogpat._web.wording import is_only_advice, without_advice


def overview(setup: Setup) -> Json:
    preview, config, fault = setup.preview, setup.preview.config, setup.fault
    rules = rules_of(preview)
    return {
        "revision": setup.revision,
        "name": setup.path.name,
        "canUndo": setup.can_undo,
        "fault": fault and faults.described(preview, fault, rules),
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
                "blamed": bool(fault and faults.blames(fault, rule)),
            }
            for rule in rules
        ],
        "progress": progress(setup),
    }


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
