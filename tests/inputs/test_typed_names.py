import random
from itertools import product

import polars as pl
import pytest

from fogpat._config.settings import RosterSettings
from fogpat._inputs.directory import Directory
from fogpat._inputs.selection import select_people
from fogpat._inputs.table import numbered
from fogpat._inputs.typed_names import LEFT_OUT, NOBODY, SEVERAL, NameReader

PEOPLE = [
    ("007", "Alpha Oak"),
    ("008", "Bravo Elm"),
    ("009", "Bravo Fir"),
    ("010", "Délta Mid O'Yew"),
    ("011", "Echo Golf"),
    ("012", "Golf Ash"),
    ("31/04", "India s/o Bay"),
    ("014", "Na Box"),
    ("015", "Kilo Gone"),
    ("016", "Kilo Here"),
]


def reader(aliases=None, refer_to=("name",)):
    frame = pl.DataFrame(PEOPLE, ["id", "name"], orient="row")
    frame = frame.with_columns(email="u" + pl.col("id") + "@example.edu")
    table = select_people(numbered("roster", frame), RosterSettings(id="id", skip={"id": "015"}))
    return NameReader(Directory(table, "id", refer_to, ["email"]), aliases)


def read(cell, **options):
    return [match.value or match.fault for match in reader(**options).read([cell])[cell]]


@pytest.mark.parametrize(
    ("cell", "meant"),
    [
        ("7", ["007"]),
        ("U008@Example.edu u009@example.edu", ["008", "009"]),
        ("oak alpha.", ["007"]),
        ("Oak, Alpha, Elm, Bravo", ["007", "008"]),
        ("Alpha, Delta, and Echo", ["007", "010", "011"]),
        ("1. Delta OYew\n2. Bravo Fir", ["010", "009"]),
        ("India s/o Bay / 31/04/Alpha", ["31/04", "31/04", "007"]),
        ("009 - Bravo, Bravo Elm (008)", ["009", "008"]),
        ("008 - Elm, Bravo", ["008"]),
        ("007 - Alpha, Echo", ["007", "011"]),
        ("N/A", []),
        ("None.", []),
        ("-", []),
        ("Alpha Oak, n/a", ["007"]),
        ("NA", []),
        ("Na", [NOBODY]),
        ("Bravo", [SEVERAL]),
        ("Golf", [SEVERAL]),
        ("Golf, Echo", [SEVERAL]),
        ("Kilo", [SEVERAL]),
        ("007 - Bravo Elm", [SEVERAL]),
        ("Kilo Gone", [LEFT_OUT]),
        ("Oak", [NOBODY]),
        ("Alpha Oax", [NOBODY]),
        ("999 - Alpha Oak", [NOBODY]),
        ("Pine, Alpha", [NOBODY]),
        ("Pine, Alpha, Elm, Bravo", [NOBODY, "008"]),
        ("anyone but Alpha Oak", [NOBODY]),
        ("not Alpha Oak please", [NOBODY]),
        ("everyone is fine", []),
        ("I\u2019m happy with anyone!", []),
        ("No, I get along with everyone :)", []),
        ("N/A - all good", []),
        ("anyone good at maths", [NOBODY]),
        ("anyone with Na", [NOBODY]),
        ("Yes", [NOBODY]),
        ("Yes, Alpha Oak please, maybe Echo \U0001f642", ["007", "011"]),
        ("Bravo Elm (we fell out)", ["008"]),
        ("Bravo Elm (or maybe Fir)", [NOBODY]),
        ("Bravo F., bravo e", ["009", "008"]),
        ("Bravo X.", [NOBODY]),
        ("Kilo G", [LEFT_OUT]),
    ],
)
def test_a_cell_means_those_whom_it_can_only_mean(cell, meant):
    assert read(cell) == meant


def test_an_id_beside_a_name_needs_no_column_of_names():
    assert read("007 - Oak, Alpha, 008 - Bravo Elm, 9", refer_to=()) == ["007", "008", "009"]


def test_an_alias_settles_a_doubt_or_dismisses_a_remark():
    aliases = {"bravo": "009", "Oh, who cares; really": "", "The tall one": "u007@example.edu"}
    assert read("BRAVO and the tall one", aliases=aliases) == ["009", "007"]
    assert read("oh, who cares; really", aliases=aliases) == []


@pytest.mark.parametrize("seed", range(5))
def test_a_generated_form_is_read_without_loss_or_error(seed):
    rng = random.Random(seed)
    syllables = ["ka", "lo", "mi", "ré", "su", "to", "vy", "za"]
    words = rng.sample(["".join(word).title() for word in product(syllables, repeat=3)], 70)
    names = rng.sample(list(product(words[:50], words[50:])), 40)
    rows = [(f"{n:04}", *name, f"m{n}@example.edu") for n, name in enumerate(names, 1)]
    frame = pl.DataFrame(rows, ["id", "First name", "Last name", "Email"], orient="row")

    def typed(key, first, last, address):
        forms = [key, address.upper(), f"{first} {last}", f"{last} {first}".lower()]
        forms += [f"{last}, {first}", f"{key} - {first} {last}", f"{first} {last} <{address}>"]
        return rng.choice([*forms, first] if frame["First name"].eq(first).sum() == 1 else forms)

    cells = {}
    for _ in range(200):
        named = rng.sample(rows, rng.randint(1, 4))
        separator = rng.choice([", ", ",", "; ", "\n", " and ", "/", " / ", " & "])
        cells[separator.join(typed(*row) for row in named)] = [row[0] for row in named]
    directory = Directory(numbered("roster", frame), "id", ["Last name", "First name"], ["Email"])
    found = NameReader(directory).read(cells)
    assert {cell: [match.value for match in found[cell]] for cell in cells} == cells
