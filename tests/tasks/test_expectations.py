from pathlib import Path

from helpers import append, edit, uses_prefect

from fogpat._config.loading import load_config
from fogpat._inputs.checks.gates import roster_checks, run_checks
from fogpat._inputs.roster import extract, parse_roster

pytestmark = uses_prefect


def test_great_expectations_and_the_quick_checks_agree(folder):
    from fogpat.tasks._expectations import expect  # noqa: PLC0415

    edit("class.toml", '"number"', '{ kind = "number", min = 500, max = 700, max_missing = 0.01 }')
    edit(
        "class.toml",
        'race = "category"',
        'race = { kind = "category", levels = ["White", "asian"], max_missing = 0.5 }',
    )
    append("class.toml", "[checks]\nmax_people = 100\n")
    append(
        "class.csv",
        "0001,F,,x?,,1,North,A\n,F,White,0,?,1,North,A\n,F,White,0,,1,North,A\n1.2E+15,F,White,0,600,1,North,A\n",
    )
    config = load_config(Path("class.toml"))
    frame, checks = roster_checks(parse_roster(extract(config, None), config), config)
    theirs = expect(frame, checks)
    assert theirs == run_checks(frame, checks)
    assert [result.check.name for result in theirs if result.passed] == [
        "has people",
        "race: missing",
    ]
