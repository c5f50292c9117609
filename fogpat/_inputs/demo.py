"""A synthetic class of cadets. Shares are near West Point's; their correlations are invented."""

from typing import Any

import numpy as np
import polars as pl

from fogpat._inputs.frames import from_frame
from fogpat._inputs.table import Table

COMPANIES = [letter + str(regiment) for regiment in range(1, 5) for letter in "ABCDEFGHI"]

DEMO_SETTINGS: dict[str, Any] = {
    "roster": {"id": "cadet_id", "cohort": "demo"},
    "teams": {
        "rows": [{"team": name, "regiment": name[1]} for name in COMPANIES],
        "groupings": ["regiment"],
    },
    "attributes": {
        "gender": "category",
        "race": "category",
        "ncaa_d1": "flag",
        "football": "flag",
        "usmaps": "flag",
        "ceer": "number",
    },
}

_RACES = ("White", "Asian", "Black", "Hispanic", "Native American", "Polynesian")
_RACE_SHARES = (0.61, 0.13, 0.12, 0.115, 0.017, 0.008)


def synthetic_class(people: int, seed: int) -> pl.DataFrame:
    draw = np.random.default_rng(seed)
    woman = draw.random(people) < 0.22
    prep_school = draw.random(people) < 0.16
    athlete = draw.random(people) < np.where(prep_school, 0.40, 0.19)
    score = draw.normal(np.where(prep_school, 565, 612) - 25 * athlete, 54)
    return pl.DataFrame(
        {
            "cadet_id": pl.int_range(1, people + 1, eager=True).cast(pl.String).str.zfill(7),
            "gender": np.where(woman, "F", "M"),
            "race": draw.choice(_RACES, people, p=_RACE_SHARES),
            "ncaa_d1": athlete.astype(int),
            "football": (athlete & ~woman & (draw.random(people) < 0.24)).astype(int),
            "usmaps": prep_school.astype(int),
            "ceer": score.clip(200, 800).round().astype(int),
        }
    )


def demo_table() -> Table:
    return from_frame(synthetic_class(1250, seed=2031), None, "the synthetic class")
