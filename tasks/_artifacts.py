"""What a run posts to Prefect: totals by attribute and by check, never a level or a person."""

import re

from prefect.artifacts import create_markdown_artifact, create_table_artifact

from fogpat._audit.record import Record
from fogpat._audit.results import results_of
from fogpat._priorities.scorecard import scorecard


def post_validation(record: Record) -> None:
    checks = record.table("validations", "rowid").drop("observed")
    if len(checks):
        create_table_artifact(
            checks.to_dicts(), key="fogpat-validation", description=f"Checks of run {record.run_id}"
        )


def post_result(record: Record) -> None:
    run, metrics, card = record.run, record.metrics, scorecard(record.config, results_of(record))
    facts = {
        "Run": record.run_id,
        "Status": run["status"],
        "Deviation": f"{run['deviation']:,.2f}",
        "Floor": f"{metrics['floor']:,.2f}",
        "Proven lower bound": f"{run['lower_bound']:,.2f}",
        "PuLP model": run["model_status"],
        "Seconds solving": f"{run['solve_seconds']:.1f}",
        "Notes in the warehouse": len(record.notes),
    }
    lines = [
        f"## {_inert(card.headline)}",
        "",
        "| Priority | Result | Proof |",
        "|---|---|---|",
        *(f"| {_inert(line.title)} | {_inert(line.words)} | {line.proof} |" for line in card.lines),
        "",
        *(f"**Warning:** {_inert(warning)}\n" for warning in card.warnings),
        *(f"- {name}: {value}" for name, value in facts.items()),
    ]
    create_markdown_artifact(
        "\n".join(lines), key="fogpat-summary", description=f"Run {record.run_id}"
    )
    balance = record.query("attribute_balance")
    rounded = balance.with_columns(balance["deviation"].round(2), balance["excess"].round(2))
    create_table_artifact(
        rounded.to_dicts(), key="fogpat-balance", description=f"Balance of run {record.run_id}"
    )


def _inert(text: str) -> str:
    """An attribute's name must not be read as Markdown or HTML."""
    return re.sub(r"([\\`*\[\]<>|&])", r"\\\1", " ".join(text.split()))
