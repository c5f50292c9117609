"""A run in plain words: its scorecard, then the detail. It names no person."""

from dataclasses import dataclass, replace

from fogpat._audit.record import Record
from fogpat._audit.results import results_of
from fogpat._outputs.circumstances import broken_rules, circumstances
from fogpat._outputs.spreads import Spread, least_even, spreads
from fogpat._priorities.averages import spanning
from fogpat._priorities.scorecard import Scorecard, scorecard

_ALIGNED = 60  # characters of a line's words, past which it does not push the others' proofs out


@dataclass(frozen=True)
class Verdict:
    card: Scorecard
    spreads: list[Spread]
    details: list[str]

    def __str__(self) -> str:
        card = self.card
        title = max((len(line.title) for line in card.lines), default=0)
        words = max((len(one.words) for one in card.lines if len(one.words) <= _ALIGNED), default=0)
        attribute = max((len(spread.attribute) for spread in self.spreads), default=0)
        rows = [f"  {s.attribute:<{attribute}}  {s.counts} ({s.judgement})" for s in self.spreads]
        paragraphs = [
            [card.headline],
            [f"  {one.title:<{title}}   {one.words:<{words}}   {one.proof}" for one in card.lines],
            [f"Warning: {warning}" for warning in card.warnings],
            ["Every team has:", *rows] if rows else [],
            self.details,
        ]
        return "\n\n".join("\n".join(map(str.rstrip, lines)) for lines in paragraphs if lines)


def verdict(record: Record) -> Verdict:
    config, results = record.config, results_of(record)
    card = scorecard(config, results)
    card = replace(card, warnings=[*broken_rules(record), *card.warnings])
    details = [
        f"Team averages of {name}, which is only audited: {spanning(low, high, (high - low) / 10)}."
        for name, (low, high) in sorted(results.means.items())
        if name not in config.tolerances
    ]
    if not card.lines and results.optimal and not record.run["kept_from"]:
        details.append("These teams were drawn at random.")
    details += [*least_even(record), *card.remarks, *circumstances(record), card.status]
    return Verdict(card, list(spreads(record)), details)
