"""The commands that store nothing: ``solve``, ``score`` and ``compare``."""

import signal
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from fogpat._assign.study import study
from fogpat._base.progress import log
from fogpat._base.words import listed
from fogpat._config.loading import load_config, override
from fogpat._config.settings import Config
from fogpat._goals.earlier import assignment_table
from fogpat._outputs.export import export, require_exportable
from fogpat._outputs.model_file import how_to_check, require_model_file
from fogpat._outputs.summary import measures, summary
from fogpat._outputs.unmatched import unmatched_wishes
from fogpat._outputs.verdict import verdict
from fogpat._solver.clock import Clock
from fogpat._solver.search.warm_up import warm_up
from fogpat._steps import whatif
from fogpat._steps.extract import read_inputs
from fogpat.cli import _results, _terminal
from fogpat.cli._prefect import read_secret


def _config(options: Namespace) -> Config:
    given = {name: getattr(options, name, None) for name in ("k", "seed", "time_limit")}
    return override(load_config(options.config), cohort=None, **given)


@contextmanager
def _interruptible() -> Iterator[Clock]:
    """The first Ctrl-C asks the solver for its best so far, and a second one gives up."""
    clock = Clock(report=log.info)

    def interrupt(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        clock.interrupt.set()

    before = signal.signal(signal.SIGINT, interrupt)
    try:
        yield clock
    finally:
        signal.signal(signal.SIGINT, before)


def solve(options: Namespace) -> None:
    config, warnings = _config(options), _results.unanswered(options.config)
    if options.out:
        require_exportable(options.out, options.config, *config.input_files)
    if options.model:
        require_model_file(options.model, options.config, *config.input_files)
    keep = assignment_table(Path(options.keep), config) if options.keep else None
    log.info("Reading the roster")
    inputs = read_inputs(config, read_secret, keep, options.max_moves)
    warm_up(log.warning)  # while Ctrl-C still stops at once
    with _interruptible() as clock:
        record, objective = whatif.solve_and_audit(inputs, clock, options.model)
        if options.out:
            export(record, options.out)
    closing = (
        f"The teams are in {options.out}."
        if options.out
        else "Nothing was saved. Add --out FILE to keep the teams."
    )
    found = summary(record)
    if objective is not None:
        found["model_objective"] = objective
        closing += f" The model is in {options.model}. {how_to_check(objective)}"
    _results.show_result(found, lambda: verdict(record), [*warnings, closing], as_json=options.json)


def score(options: Namespace) -> None:
    config = _config(options)
    teams = assignment_table(options.teams, config)
    record = whatif.score(read_inputs(config, read_secret, teams))
    found = measures(record)
    broken = [f"Broken, {rule}: {listed(who, 20)}" for rule, who in found["broken_rules"].items()]
    distance = f"Within-team distance is {found['within_distance']:,.1f}."
    _results.show_result(found, lambda: verdict(record), [distance, *broken], as_json=options.json)


def compare(options: Namespace) -> None:
    config = _config(options)
    posed = whatif.prepare(read_inputs(config, read_secret))
    rows = study(posed.plan, posed.problems, Clock(report=log.info))
    unmatched = unmatched_wishes(posed.plan.wishes.rows) if posed.plan.wishes else []
    for note in *posed.notes, *unmatched:
        _terminal.tell(f"Note: {note}")
    if options.json:
        _terminal.show_json({"k": config.k, "methods": rows})
        return
    measured = {
        "deviation_order_1": "deviation, singles",
        "within_distance": "within-team distance",
    }
    if config.k > 1:
        measured["deviation"] = f"deviation, orders 1 to {config.k}"
    lines = [
        [
            row["method"] + (f" k={row['k']} ({row['status']})" if row["k"] else ""),
            row["draws"],
            *(f"{row[name]['mean']:,.1f} ± {row[name]['sd']:,.1f}" for name in measured),
            round(row["seconds"], 2),
        ]
        for row in rows
    ]
    _results.show_table(["method", "draws", *measured.values(), "seconds"], lines)
    solved = [row for row in rows if row.get("reached")]
    if solved:
        _terminal.show("")
        _results.show_table(
            ["metric", *(f"fogpat k={row['k']}" for row in solved)],
            [
                [name, *(round(row["reached"].get(name, 0), 3) for row in solved)]
                for name in solved[0]["reached"]
            ],
        )
    _terminal.show("\nEach is a mean ± SD. Lower deviation and higher distance are better.")
