"""The typed names that matched nobody, each with whom it may mean, and those confirmed so far."""

from collections.abc import Iterator

import polars as pl

from fogpat._base.spelling import Speller
from fogpat._base.text import fold
from fogpat._base.words import listed
from fogpat._goals.choices import NO_TEAM
from fogpat._goals.plan import Plan
from fogpat._goals.wishes import directory_of
from fogpat._inputs.table import Join
from fogpat._inputs.typed_names import NOBODY, SEVERAL, NameReader
from fogpat._outputs.unmatched import unmatched_wishes
from fogpat._setup.preview import Preview
from fogpat._starter.people import own_names
from fogpat._web.server import Json

_MOST_LISTED = 200
_OFFERED = 3
_AS = {"friends": "as a friend", "avoid": "as someone to avoid", "choices": "as a choice"}


def unmatched(preview: Preview) -> Json:
    """The first so many are listed. Confirming them makes room for the rest."""
    plan, found = preview.plan, list[Json]()
    if plan:
        found = [*_stray_rows(preview), *_wishes(preview, plan)]
    return {"names": found[:_MOST_LISTED], "more": len(found) > _MOST_LISTED}


def confirmed(preview: Preview) -> list[Json]:
    config = preview.config
    sections: dict[int | None, dict[str, str]] = {
        **{place: one.aliases for place, one in enumerate(config.join)},
        None: config.wishes.aliases if config.wishes else {},
    }
    return [
        {"typed": typed, "join": join, "meant": preview.called(meant)}
        for join, aliases in sections.items()
        for typed, meant in aliases.items()
    ]


def beyond_confirming(preview: Preview) -> list[str]:
    """The other wishes that are set aside, such as those for someone who is left out."""
    if not preview.plan or not preview.plan.wishes:
        return []
    return unmatched_wishes(preview.plan.wishes.rows.remove(_can_be_confirmed(preview)))


def without_answers(preview: Preview) -> Iterator[str]:
    """For each survey, those who may need reminding."""
    for one in preview.table.joins if preview.table and preview.ids else ():
        if names := list(map(preview.called, _without_rows(preview, one))):
            yield f"No answers in {one.table.name}: {listed(names, 30)}."


def _without_rows(preview: Preview, join: Join) -> list[str]:
    assert preview.table
    rows = zip(preview.ids, preview.table.rows, strict=True)
    return [person for person, row in rows if row not in join.rows]


def _can_be_confirmed(preview: Preview) -> pl.Expr:
    is_grid = preview.config.wishes and preview.config.wishes.ranks
    return pl.col("fault").is_in([NOBODY, SEVERAL] if is_grid else [NOBODY, SEVERAL, NO_TEAM])


def _stray_rows(preview: Preview) -> Iterator[Json]:
    """The name on a row says more than a private address does."""
    for place, one in enumerate(preview.table.joins if preview.table else ()):
        absent, written = _without_rows(preview, one), one.table.tidied(one.id_column)
        by_name = {preview.called(person): person for person in absent}
        near_names, near_ids = Speller(by_name), Speller(absent)
        names = [one.table.tidied(column) for column in own_names(one.table)[:2]]
        for index in one.strays[: _MOST_LISTED + 1]:
            if not written[index]:
                continue
            name = " ".join(cells[index] for cells in names).strip()
            likely = [by_name[near] for near in near_names.several(name, 1)] if name else []
            likely += near_ids.several(written[index], _OFFERED)
            whose = f", under the name {name}," if name else ""
            yield {
                "typed": written[index],
                "join": place,
                "about": f"Nobody on the roster has this id, so the answers{whose} in "
                f"{one.table.place(index)} of {one.table.name} are set aside.",
                "isTeam": False,
                "offers": _people(preview, list(dict.fromkeys(likely))[:_OFFERED]),
            }


def _wishes(preview: Preview, plan: Plan) -> Iterator[Json]:
    """One answer holds for everyone who typed the same."""
    if not plan.wishes:
        return
    directory = directory_of(preview.config, plan.roster)
    reader, teams = NameReader(directory), Speller(plan.teams.names)
    by_text: dict[str, list[Json]] = {}
    for row in plan.wishes.rows.filter(_can_be_confirmed(preview)).iter_rows(named=True):
        by_text.setdefault(fold(row["written"]), []).append(row)
    for rows in list(by_text.values())[: _MOST_LISTED + 1]:
        typed, fault = rows[0]["written"], rows[0]["fault"]
        writers = list(dict.fromkeys(row["person_id"] for row in rows))
        if fault == NO_TEAM:
            offers = [{"team": name, "label": name} for name in teams.several(typed, _OFFERED)]
        else:
            ids = [directory.ids[person] for person in reader.candidates(typed, _OFFERED)]
            offers = _people(preview, [one for one in ids if [one] != writers])
        who = listed(list(map(preview.called, writers)), 3)
        kinds = listed(list(dict.fromkeys(_AS[row["kind"]] for row in rows)))
        for_all = " Your answer holds for them all." if len(writers) > 1 else ""
        several = " Several people fit it." if fault == SEVERAL else ""
        yield {
            "typed": typed,
            "join": None,
            "about": f"Typed by {who}, {kinds}.{several}{for_all}",
            "isTeam": fault == NO_TEAM,
            "offers": offers,
        }


def _people(preview: Preview, ids: list[str]) -> list[Json]:
    """Namesakes are told apart by their ids."""
    names = list(map(preview.called, ids))
    return [
        {"person": one, "label": f"{name} ({one})" if names.count(name) > 1 else name}
        for one, name in zip(ids, names, strict=True)
    ]
