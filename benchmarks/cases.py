"""The synthetic rosters and configs that the benchmark solves."""

import json
from pathlib import Path

import numpy as np
import polars as pl

from fogpat._inputs.demo import COMPANIES, DEMO_SETTINGS, synthetic_class

CADETS: dict[str, object] = DEMO_SETTINGS["attributes"]
_PAPER_SHARES = (0.21, 0.115, 0.13, 0.018, 0.008, 0.115, 0.04, 0.22, 0.157)


def write(
    folder: Path,
    name: str,
    roster: pl.DataFrame,
    teams: int,
    attributes: dict[str, object],
    extra: str = "",
) -> Path:
    roster.write_csv(folder / f"{name}.csv")
    split = f"names = {json.dumps(COMPANIES)}" if teams == len(COMPANIES) else f"count = {teams}"
    lines = [
        "[roster]",
        f'source = "{name}.csv"',
        'id = "cadet_id"',
        "[teams]",
        split,
        "[attributes]",
    ]
    lines += [
        f"{column} = {kind if str(kind).startswith('{') else json.dumps(kind)}"
        for column, kind in attributes.items()
    ]
    (config := folder / f"{name}.toml").write_text("\n".join([*lines, extra]))
    return config


def cadets(folder: Path, people: int = 1250, teams: int = 36, seed: int = 1) -> Path:
    return write(folder, f"class-of-{people}", synthetic_class(people, seed), teams, CADETS)


def _flags() -> pl.DataFrame:
    draw = np.random.default_rng(1)
    flags = {f"flag_{i}": draw.random(1250) < share for i, share in enumerate(_PAPER_SHARES)}
    return pl.DataFrame(flags).cast(pl.Int8).with_row_index("cadet_id")


def nine_flags(folder: Path) -> Path:
    """A class like the one in the paper's study."""
    return write(folder, "nine-flags", _flags(), 36, dict.fromkeys(_flags().columns[1:], "flag"))


def never_alone(folder: Path) -> Path:
    attributes: dict[str, object] = {
        "flag_0": '{ kind = "flag", none_or_at_least = 2 }',
        "flag_7": "flag",
        "flag_8": "flag",
    }
    return write(folder, "never-alone", _flags(), 250, attributes, "[solve]\nk = 1")


def reshuffle(folder: Path) -> Path:
    roster = synthetic_class(1250, 1).with_columns(last=pl.Series(COMPANIES * 35)[:1250])
    return write(folder, "reshuffle", roster, 36, CADETS, '[rules]\nprevious = "last"')


def with_rules(folder: Path) -> Path:
    roster, draw = synthetic_class(1250, 1), np.random.default_rng(1)
    people = iter(roster["cadet_id"].shuffle(1))
    rows = [(rule, next(people), str(draw.choice(COMPANIES))) for rule in ("pin", "forbid") * 35]
    for label in range(20):
        person = next(people)
        rows += [("allow", person, str(team)) for team in draw.choice(COMPANIES, 3)]
        rows += [("together", next(people), f"pair {label}") for _ in range(2)]
        rows += [("apart", next(people), f"school {label}") for _ in range(8)]
    pl.DataFrame(rows, ["rule", "id", "value"], orient="row").write_csv(folder / "lines.csv")
    return write(folder, "with-rules", roster, 36, CADETS, '[rules]\nfile = "lines.csv"')


def dense(folder: Path) -> Path:
    draw = np.random.default_rng(1)
    roster = pl.DataFrame({f"category_{i}": draw.integers(3, size=200) for i in range(7)})
    return write(
        folder,
        "dense",
        roster.with_row_index("cadet_id"),
        8,
        dict.fromkeys(roster.columns, "category"),
    )


def _skewed(people: int, levels: list[int]) -> pl.DataFrame:
    """Categories in which the nth level is about 1/n as common as the first, and a score."""
    draw, columns = np.random.default_rng(1), {}
    for index, count in enumerate(levels):
        shares = 1 / np.arange(1, count + 1)
        columns[f"category_{index}"] = draw.choice(count, people, p=shares / shares.sum())
    roster = pl.DataFrame(columns).with_columns(score=draw.normal(100, 15, people).round(1))
    return roster.with_row_index("cadet_id")


def _kinds(roster: pl.DataFrame) -> dict[str, object]:
    return {**dict.fromkeys(roster.columns[1:-1], "category"), "score": "number"}


def many_levels(folder: Path) -> Path:
    """Like the sections of an MBA class: single attributes are hard to level at all."""
    roster = _skewed(400, [2, 40, 15, 6, 8, 2, 2, 2, 4, 4, 4])
    return write(folder, "many-levels", roster, 6, _kinds(roster))


def teams_of_five(folder: Path) -> Path:
    roster = _skewed(300, [2, 6, 4, 2])
    return write(folder, "teams-of-five", roster, 60, _kinds(roster))


def class_of_30(folder: Path) -> Path:
    roster = _skewed(30, [2, 4, 3, 2])
    return write(folder, "class-of-30", roster, 6, _kinds(roster))


def in_groups(folder: Path) -> Path:
    """Four people in five are tied to one, two or three others."""
    roster = _skewed(400, [2, 4])
    labels = np.repeat(np.arange(320), np.random.default_rng(1).integers(2, 5, 320))[:320]
    lines = pl.DataFrame({"rule": "together", "id": range(320), "value": labels})
    lines.write_csv(folder / "groups.csv")
    return write(folder, "in-groups", roster, 20, _kinds(roster), '[rules]\nfile = "groups.csv"')


def with_friends(folder: Path, people: int, teams: int) -> Path:
    """Everyone names three others in their own circle of ten."""
    roster, draw = synthetic_class(people, 1), np.random.default_rng(1)
    steps = draw.permuted(np.tile(np.arange(1, 10), (people, 1)), axis=1)
    circle, place = np.divmod(np.arange(people), 10)
    friends = {
        f"friend_{n}": roster["cadet_id"].gather(10 * circle + (place + steps[:, n]) % 10)
        for n in range(3)
    }
    wishes = f"[wishes]\nfriends = {json.dumps(list(friends))}"
    return write(folder, f"friends-{people}", roster.with_columns(**friends), teams, CADETS, wishes)


def with_choices(folder: Path) -> Path:
    """Everyone ranks four of 100 projects, of which the first are much the most popular."""
    roster, draw = _skewed(500, [2]).drop("score"), np.random.default_rng(1)
    shares = 1 / np.arange(5, 105)
    ranked = np.array([draw.choice(100, 4, False, shares / shares.sum()) + 1 for _ in range(500)])
    choices = {f"choice_{n}": ranked[:, n] for n in range(4)}
    extra = f'[wishes]\nchoices = {json.dumps(list(choices))}\n[solve]\npriorities = ["choices"]'
    kinds: dict[str, object] = {"category_0": "category"}
    return write(folder, "with-choices", roster.with_columns(**choices), 100, kinds, extra)


def ability_sets(folder: Path) -> Path:
    """Sets of like scores, each with its share of two categories."""
    roster = _skewed(300, [2, 3])
    attributes = _kinds(roster) | {"score": '{ kind = "number", alike = true }'}
    return write(folder, "ability-sets", roster, 12, attributes)


def late_arrivals(folder: Path) -> Path:
    """The class that ``cadets`` makes by default, and 25 more."""
    late = synthetic_class(25, 2).with_columns(cadet_id="late-" + pl.col("cadet_id"))
    return write(folder, "late-arrivals", pl.concat([synthetic_class(1250, 1), late]), 36, CADETS)
