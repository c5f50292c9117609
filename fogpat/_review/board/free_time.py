"""When each team can meet, told apart from whatever else its members have in common."""

import re

from fogpat._audit.record import Record
from fogpat._base.text import fold, fold_header
from fogpat._inputs.values import BLANK, YES
from fogpat._outputs.shared import shared_levels
from fogpat._starter import wording
from fogpat._starter.questions import asks
from fogpat._web.server import Json

_DAYS = [
    re.compile(rf"\b({names})s?\b")
    for names in (
        "mon(day)?|montag|lundi|lunes|weekday",
        "tues?(day)?|dienstag|mardi|martes",
        "wed(nes)?(day)?|mittwoch|mercredi|miércoles",
        "thu(rs?)?(day)?|donnerstag|jeudi|jueves",
        "fri(day)?|freitag|vendredi|viernes",
        "sat(ur)?(day)?|samstag|samedi|sábado|weekend",
        "sun(day)?|sonntag|dimanche|domingo",
    )
]
_HOURS = {
    "morning": 9,
    "am": 9,
    "noon": 12,
    "midday": 12,
    "lunch": 12,
    "lunchtime": 12,
    "afternoon": 14,
    "pm": 14,
    "evening": 18,
    "night": 21,
}
"""Roughly when each part of a day begins, only to put them in order."""
_CLOCK = re.compile(r"\b(\d{1,2})(?:[:.h](\d\d))? ?([ap]m)?\b")
_OFFSET = re.compile(r"^\(?[-+\u2212]\d")


def free_time_by_team(record: Record) -> dict[str, list[Json]]:
    """For each attribute of free time: the team's ``times``, and a ``count`` if some lack them."""
    found: dict[str, list[Json]] = {}
    for name in record.config.alike:
        if not _holds_free_time(record, name):
            continue
        for team, shared in shared_levels(record, name).items():
            times = [_without_tick(level) for level in shared.levels if _is_time(level)]
            times.sort(key=_place_in_week)
            if times and shared.members > 1:
                found.setdefault(team, []).append({"times": times, "count": shared.count_words})
    return found


def _holds_free_time(record: Record, name: str) -> bool:
    """One level that looks like a time is not enough, as with the skill "Night photography"."""
    spec = record.config.attributes[name]
    titles = [name, *(spec.columns or [])]

    def titled(pattern: re.Pattern[str]) -> bool:
        return any(asks(pattern, title) for title in titles)

    if not spec.balance or titled(wording.BUSY) or titled(wording.OBSTACLE):
        return False
    if titled(wording.AVAILABLE):
        return True
    levels = record.select(
        "select distinct level from person_levels where attribute = $name and level != $blank",
        name=name,
        blank=BLANK,
    )["level"]
    return not titled(wording.TIME_ZONE) and 2 * sum(map(_is_time, levels)) > len(levels)


def _is_time(level: str) -> bool:
    """A time zone, such as "UTC+05:30", is not one."""
    text = fold_header(level)
    if _day(text) < len(_DAYS):
        return True
    is_zone = wording.ZONE.search(text) or _OFFSET.search(level)
    return bool(wording.TIME.search(text)) and not is_zone


def _without_tick(level: str) -> str:
    """A grid of ticks has levels such as "Monday: Yes"."""
    slot, _, answer = level.rpartition(": ")
    return slot if slot and fold(answer) in YES and not answer.isdigit() else level


def _place_in_week(level: str) -> tuple[int, float]:
    text = fold_header(level)
    return _day(text), _hour(text)


def _day(text: str) -> int:
    """From Monday. What names no day comes after Sunday."""
    return next((place for place, day in enumerate(_DAYS) if day.search(text)), len(_DAYS))


def _hour(text: str) -> float:
    clocks = _CLOCK.findall(text)
    if not clocks:
        words = (word.removesuffix("s") for word in re.findall(r"\w+", text))
        return next((_HOURS[word] for word in words if word in _HOURS), 0)
    (first, minutes, half), (last, _, last_half) = clocks[0], clocks[-1]
    hour = int(first)
    if not half and hour % 12 <= int(last) % 12:  # "2-4pm" begins after noon, and "11-1pm" before
        half = last_half
    if half:
        hour = hour % 12 + (12 if half == "pm" else 0)
    return hour + int(minutes or 0) / 60
