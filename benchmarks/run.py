"""Measure FOGPAT, and print the tables of docs/benchmarks.md."""

import argparse
import os
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import cases
from measure import FOGPAT, Measured, measure, probe, solve

Rows = Iterator[list[object]]
"""A header, then the rows."""

_LITERAL_SECONDS = 60
_WISHES = {
    "friendless": "{:g} friendless",
    "choice_cost": "choice cost {:g}",
    "alike_misses": "{:g} misses",
    "alike_span": "spans {:g}",
}


def _case(name: str, run: Measured) -> list[object]:
    result = run.result
    if result["status"] == "failed":
        return [name, result["error"].splitlines()[0]]
    return [
        name,
        result["status"],
        " / ".join(f"{round(order['excess'], 3):g}" for order in result["orders"]),
        f"{result['within_distance']:,.1f}",
        f"{max(result['mean_range_in_sd'].values()):.3f}" if result["mean_range_in_sd"] else "",
        f"{result['search_seconds']:.2f}",
        f"{result['solve_seconds']:.2f}",
        f"{run.seconds:.1f}",
        run.megabytes,
        "; ".join(
            words.format(result[key])
            for key, words in _WISHES.items()
            if result.get(key) is not None
        ),
    ]


_CASE = [
    "Case",
    "Status",
    "Excess by order",
    "Distance",
    "Means, SD",
    "Search, s",
    "Solve, s",
    "Process, s",
    "MB",
    "Wishes",
]


def quality(folder: Path, _: argparse.Namespace) -> Rows:
    yield list(_CASE)
    for make in (
        cases.cadets,
        cases.nine_flags,
        cases.with_rules,
        cases.reshuffle,
        cases.never_alone,
    ):
        config = make(folder)
        yield _case(config.stem, solve(config))
    solve(cases.cadets(folder), "--out", kept := folder / "kept.csv")
    late = cases.late_arrivals(folder)
    yield _case("25 late arrivals", solve(late, "--keep", kept))
    yield _case("25 late arrivals, 10 moves", solve(late, "--keep", kept, "--max-moves", 10))


def everyday(folder: Path, options: argparse.Namespace) -> Rows:
    """Rosters on which the floor is out of reach, or may be."""
    yield list(_CASE)
    built_in = (
        cases.dense,
        cases.many_levels,
        cases.teams_of_five,
        cases.class_of_30,
        cases.in_groups,
    )
    for config in [make(folder) for make in built_in] + options.configs:
        run = solve(config)
        yield _case(config.stem, run)
        if options.beside:
            yield _case(f"{config.stem}, beside", solve(config, program=options.beside))
        if run.result["status"] == "feasible" and options.limit:
            longer = solve(config, "--time-limit", options.limit)
            yield _case(f"{config.stem}, {options.limit} s", longer)


def wishes(folder: Path, _: argparse.Namespace) -> Rows:
    yield list(_CASE)
    for people, teams in (1250, 36), (12_500, 360):
        yield _case(f"{people:,} in {teams}", solve(cases.with_friends(folder, people, teams)))
    for config in cases.with_choices(folder), cases.ability_sets(folder):
        yield _case(config.stem, solve(config))


def scale(folder: Path, _: argparse.Namespace) -> Rows:
    yield list(_CASE)
    for people, teams in (12_500, 360), (125_000, 3600), (1_000_000, 36), (1_000_000, 28_800):
        yield _case(f"{people:,} in {teams:,}", solve(cases.cadets(folder, people, teams)))


def bounds(folder: Path, _: argparse.Namespace) -> Rows:
    yield ["Classes", "At the floor", "Proven optimal", "Largest gap", "Longest, s"]
    runs = [
        solve(cases.cadets(folder, 1180 + 100 * n // 19, seed=n), "--k", "all") for n in range(20)
    ]
    results = [run.result for run in runs]
    yield [
        len(runs),
        sum(result["excess"] == 0 for result in results),
        sum(result["status"] == "optimal" for result in results),
        f"{max(result['gap'] / result['deviation'] for result in results):.3%}",
        f"{max(run.seconds for run in runs):.1f}",
    ]


def literal(folder: Path, options: argparse.Namespace) -> Rows:
    yield ["Case", "k", "On CBC", "On HiGHS"]

    def told(run: Measured) -> str:
        result = run.result
        excess = f", excess {result['excess']:.1f}" if "excess" in result else ""
        return f"{result['status']}{excess}, {result.get('solve_seconds', run.seconds):.0f} s"

    nine_flags = cases.nine_flags(folder)
    at_pairs = [(config, 2) for config in (nine_flags, cases.cadets(folder), *options.configs)]
    for config, k in [(nine_flags, 1), *at_pairs]:
        with ThreadPoolExecutor(2) as pool:  # each uses one core
            jobs = [
                pool.submit(probe, "literal", config, f"literal-{name}", k, _LITERAL_SECONDS)
                for name in ("cbc", "highs")
            ]
        yield [config.stem, k, *(told(job.result()) for job in jobs)]


def pipeline(folder: Path, _: argparse.Namespace) -> Rows:
    yield ["What", "Seconds", "MB"]
    os.environ["PREFECT_HOME"] = str(folder / "prefect")
    os.environ.pop("PREFECT_API_URL", None)
    probe("empty_flow")  # creates Prefect's database
    run = FOGPAT, "run", cases.cadets(folder), "--json", "--warehouse", folder / "w.duckdb"
    timed: dict[str, Callable[[], Measured]] = {
        "`fogpat run --help`": lambda: measure(FOGPAT, "run", "--help"),
        "An empty flow that imports Great Expectations": lambda: probe("empty_flow"),
        "`fogpat run`, 1,250 people": lambda: measure(*run),
    }
    for name, once in timed.items():
        median = sorted((once() for _ in range(3)), key=lambda one: one.seconds)[1]
        yield [name, f"{median.seconds:.2f}", median.megabytes]
    for people in 250_000, 500_000, 1_000_000:
        intake = probe("intake", cases.cadets(folder, people))
        yield [
            f"Extract and validate {people:,} rows",
            f"{intake.result['seconds']:.2f}",
            intake.megabytes,
        ]


def main() -> None:
    sections = {
        section.__name__: section
        for section in (quality, everyday, wishes, scale, bounds, literal, pipeline)
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "configs", type=Path, nargs="*", help="further cases for everyday and literal"
    )
    parser.add_argument("--only", choices=sections, action="append", help="run just these sections")
    parser.add_argument("--beside", type=Path, help="another fogpat, to run on everyday cases too")
    parser.add_argument(
        "--limit", type=int, default=60, help="seconds for a second try; 0 for none"
    )
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for name in options.only or sections:
            print(f"\n## {name}\n")
            for number, row in enumerate(sections[name](Path(folder), options)):
                print("| " + " | ".join(map(str, row)) + " |", flush=True)
                if not number:
                    print("|" + "---|" * len(row))


if __name__ == "__main__":
    main()
