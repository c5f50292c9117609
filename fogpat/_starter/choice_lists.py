"""Find choices whose cells name projects: a column for each place, or one cell of "A;B;C;"."""

import re
from collections import Counter
from collections.abc import Sequence
from difflib import get_close_matches
from itertools import combinations

from fogpat._base.text import fold, tidy
from fogpat._base.vocabulary import ORDINALS, is_no_wish
from fogpat._inputs import titles, values
from fogpat._inputs.grids import read_rank, subjects
from fogpat._inputs.table import Table
from fogpat._starter import wording
from fogpat._starter.guess import Ranking, Role
from fogpat._starter.questions import asks, title_of

_SAMPLE = 500
_PLACE = re.compile(rf"\b({'|'.join(ORDINALS)})\b|(\d+)")

Lists = list[list[str]]
"""What each person listed."""


def find_choice_lists(table: Table, columns: Sequence[str], teams: int) -> list[Ranking]:
    cells = {column: _lists(table.tidied(column).head(_SAMPLE).to_list()) for column in columns}
    groups: list[list[str]] = []
    for column in columns:
        things = _things(cells[column])
        if not things or things <= {*values.YES, *values.NO}:
            continue
        if asks(wording.NEGATIVE, _without_legend(title_of(table, column))):
            continue
        if groups and _go_together(table, groups[-1], column, cells):
            groups[-1].append(column)
        else:
            groups.append([column])
    rankings = [_judge(table, group, cells, teams) for group in groups]
    return [ranking for ranking in rankings if ranking]


def _without_legend(title: str) -> str:
    """ "From most to least wanted" asks for nothing negative."""
    return re.sub(r"(?is)\b(most|best|top|first|1)\b.*", r"\1", title)


def _lists(cells: list[str]) -> Lists:
    """A project's name may have a comma, so commas part only things that come in many mixes."""
    pieces = {tidy(piece) for cell in cells for piece in cell.split(",")}
    has_commas = len(pieces) < len(set(cells)) and not any(";" in cell for cell in cells)
    split = [map(tidy, re.split("[,\n]" if has_commas else "[;\n]", cell)) for cell in cells]
    return [[text for text in texts if not is_no_wish(text)] for texts in split]


def _things(lists: Lists) -> set[str]:
    return {fold(text) for one in lists for text in one}


def _go_together(table: Table, group: list[str], column: str, cells: dict[str, Lists]) -> bool:
    """Later choices come from the same things as earlier ones, and seldom repeat them."""
    earlier, things = _things(_by_person(group, cells)), _things(cells[column])
    titled = [asks(wording.CHOICE, title_of(table, c)) for c in (group[-1], column)]
    if any(titled):
        return all(titled) and not earlier.isdisjoint(things)
    pairs = list(zip(_by_person(group, cells), cells[column], strict=True))
    repeats = sum(not set(before).isdisjoint(now) for before, now in pairs)
    return 2 * len(earlier & things) > len(things) and 20 * repeats <= len(pairs)


def _by_person(group: list[str], cells: dict[str, Lists]) -> Lists:
    rows = zip(*(cells[column] for column in group), strict=True)
    return [[text for one in row for text in one] for row in rows]


def _judge(table: Table, group: list[str], cells: dict[str, Lists], teams: int) -> Ranking | None:
    group = in_order_of_place(table, group)
    title, lists = title_of(table, group[0]), _by_person(group, cells)
    things = _things(lists)
    is_list, is_ordered = any(len(one) > 1 for one in lists), _orders_differ(lists)
    is_project = asks(wording.PROJECT, title)
    if len(group) == 1 and 2 * len(things) > sum(map(len, lists)):
        return None  # free text
    if asks(wording.ABOUT_ONESELF, title):
        is_choice = is_project and is_ordered
    elif asks(wording.CHOICE, title) or (is_ordered and asks(wording.RANKING, title)):
        is_choice = True
    elif all(read_rank(text) is not None for text in things):
        is_choice = False  # a rating
    elif is_project and (is_ordered or asks(wording.WANTED, title)):
        is_choice = is_list or len(things) >= teams or asks(wording.WHICH, title)
    else:
        is_choice = is_ordered and len(things) == teams > 2
    if not is_choice:
        return None
    doubt = obstacle = None
    if len(group) == 1 and is_list and not is_ordered:
        obstacle = (
            f'The answers to "{title}" are all in one order, so they seem to be ticked and not '
            "ranked. Should the first one ticked count as the first choice?"
        )
    elif not any(asks(p, title) for p in (wording.PROJECT, wording.CHOICE, wording.RANKING)):
        doubt = f'Does "{title}" hold choices of team, the best first?'
    names = chosen_names(table, group, teams)
    reason = "choices of team, the best first"
    return Ranking(Role.CHOICES, group, names, title, reason, doubt=doubt, obstacle=obstacle)


def _orders_differ(lists: Lists) -> bool:
    """Ticked boxes always come in the form's own order."""
    pairs = {pair for one in lists for pair in combinations(one[:10], 2)}
    return any(first != second and (second, first) in pairs for first, second in pairs)


def in_order_of_place(table: Table, columns: list[str]) -> list[str]:
    """By the first number in which their titles differ."""
    places = {}
    for column, title in zip(columns, subjects(table.titles(columns)), strict=True):
        found = _PLACE.findall(titles.words(title))
        numbers = [ORDINALS.index(word) + 1 if word else int(digits) for word, digits in found]
        places[column] = asks(wording.LAST_RESORT, title), numbers
    return sorted(columns, key=places.__getitem__)


def chosen_names(table: Table, columns: list[str], teams: int) -> list[str]:
    """All that were chosen, in their commonest spelling."""
    lists = [one for column in columns for one in _lists(table.tidied(column).to_list())]
    written = Counter(text for one in lists for text in one)
    spelling = values.merge_spellings("", written)[0]
    uses = Counter(spelling[text] for text in written.elements())
    numbered = [str(number) for number in range(1, teams + 1)]
    if set(uses) <= set(numbered):
        return numbered
    common = [name for name, _ in uses.most_common(teams)]
    if all(uses[name] == 1 and _is_a_slip(name, common) for name in uses if name not in common):
        return sorted(common, key=_natural)
    return sorted(uses, key=_natural)


def _is_a_slip(name: str, names: list[str]) -> bool:
    """ "Project 7" is no misspelling of "Project 1", nor "Project G" of "Project A"."""
    return not re.search(r"\d|\b\w$", name) and bool(get_close_matches(name, names, 1, 0.7))


def _natural(name: str) -> str:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(9), fold(name))
