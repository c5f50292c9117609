from pathlib import Path

from helpers import store_run

CONFIG = """
[roster]
source = "camp.csv"
passthrough = ["Hut", "Camper"]
[teams]
count = 2
"""


def test_without_ids_people_are_shown_by_the_column_that_tells_them_apart(cli):
    Path("camp.csv").write_text("Hut,Camper\nA,Alpha Oak\nA,Bravo Elm\nB,Delta Fir\nB,Echo Ash\n")
    Path("camp.toml").write_text(CONFIG)
    found = cli("explain", store_run("camp.toml"), "Bravo Elm", "--json").json
    assert (found["id"], found["name"]) == ("2", "Bravo Elm")
