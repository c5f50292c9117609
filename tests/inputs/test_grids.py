import math

import pytest

from fogpat._inputs.grids import read_rank, subjects


@pytest.mark.parametrize(
    ("text", "lowest", "highest"),
    [
        ("2", 2, -2),
        ("2,5", 2.5, -2.5),
        ("-1", -1, 1),
        ("5 - Love it", 5, -5),
        ("1 (best)", 1, -1),
        ("4 stars", 4, -4),
        ("2nd choice", 2, 2),
        ("Choice #3", 3, 3),
        ("Second", 2, 2),
        ("My top choice", 1, 1),
        ("Last choice", math.inf, math.inf),
        ("Kiln", None, None),
        ("1-2", None, None),
        ("", None, None),
    ],
)
def test_only_a_bare_number_depends_on_which_end_is_best(text, lowest, highest):
    assert (read_rank(text), read_rank(text, "highest")) == (lowest, highest)


def test_ratings_in_words_keep_their_order():
    scale = ["Very interested", "Interested", "Neutral", "Not interested"]
    assert list(map(read_rank, scale)) == sorted(set(map(read_rank, scale)))


@pytest.mark.parametrize(
    ("titles", "named"),
    [
        (["Rank [1 is best] [Kiln]", "Rank [Loom [large]]"], ["Kiln", "Loom [large]"]),
        (["Rank them - Kiln", "Rank them - Loom - large"], ["Kiln", "Loom - large"]),
        (["A: Kiln", "B: Loom"], ["A: Kiln", "B: Loom"]),
        (["Rank [Site - Kiln]", "Rank [Site - Loom]"], ["Site - Kiln", "Site - Loom"]),
        (["Early [Mon]", "Late [Mon]"], ["Early [Mon]", "Late [Mon]"]),
    ],
)
def test_a_title_names_what_its_column_is_about(titles, named):
    assert subjects(titles) == named
