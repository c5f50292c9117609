import random
from pathlib import Path

import polars as pl
from helpers import store_run

DAYS, TIMES = ["Mon", "Tue", "Wed"], ["Early", "Late"]
CONFIG = """
[roster]
source = "free.csv"
id = "id"
[teams]
count = 3
[attributes.free]
kind = "category"
columns = ["When? [Mon]", "When? [Tue]", "When? [Wed]"]
split = ","
alike = true
max_missing = 0.2
"""


def test_a_grid_of_free_time_gives_each_team_a_slot_and_the_outputs_name_it(cli):
    rng, slots = random.Random(0), [(day, time) for day in DAYS for time in TIMES]
    free = [{slots[2 * (person % 3)], rng.choice(slots)} for person in range(11)] + [set()]
    grid = {
        f"When? [{day}]": [
            ", ".join(time for time in TIMES if (day, time) in own) or "Not available"
            for own in free
        ]
        for day in DAYS
    }
    pl.DataFrame({"id": range(12), **grid}).write_csv("free.csv")
    Path("free.toml").write_text(CONFIG)
    run = store_run("free.toml")
    cli("verify", run)
    cli("report", run, "--out", "report.html")
    cli("export", run, "--out", "out.csv")
    for (said,), team in pl.read_csv("out.csv").group_by("free (shared)"):
        common = set.intersection(*(free[person] for person in team["id"] if free[person]))
        assert said == "; ".join(f"{day}: {time}" for day, time in sorted(common))
        assert common
        assert said in Path("report.html").read_text()

    Path("free.toml").write_text(CONFIG.replace("0.2", "0"))
    assert "line 13 is blank" in cli("solve", "free.toml", code=2).err
