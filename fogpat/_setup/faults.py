"""A fault as the page shows it: with the rules that it blames, and any evident way out."""

from fogpat._base.errors import FogpatError, RulesConflictError
from fogpat._outputs.unmatched import shares_unmatched
from fogpat._setup.preview import Preview
from fogpat._setup.sentences import Rule
from fogpat._web.server import Json
from fogpat._web.wording import for_the_page


def described(preview: Preview, fault: FogpatError, rules: list[Rule]) -> Json:
    if _has_too_many_unmatched(preview):
        return {
            "words": "So many typed names are unmatched that the teams would miss much of what "
            "people asked for. Settle them under \u201cNames to confirm\u201d, in step 1.",
            "details": [],
            "remedy": ["allow_unmatched", "Go on without those wishes"],
        }
    details = list(fault.details)
    if isinstance(fault, RulesConflictError):
        details = [_beyond_naming(detail, rules) for detail in details]
    return {
        "words": for_the_page(fault.summary),
        "details": [for_the_page(detail) for detail in details if detail],
        "remedy": _remedy(preview),
    }


def _has_too_many_unmatched(preview: Preview) -> bool:
    settings, plan = preview.config.wishes, preview.plan
    if not settings or settings.max_unmatched is None or not plan or not plan.wishes:
        return False
    return max(shares_unmatched(plan.wishes).values()) > settings.max_unmatched


def _remedy(preview: Preview) -> list[str] | None:
    """An edit, and the words for its button."""
    has_repeats = len(set(preview.ids)) < len(preview.ids) and "" not in preview.ids
    if has_repeats and not preview.config.roster.from_database:
        return ["keep_last_rows", "Keep each person's last row"]
    if preview.stray_words:
        return ["blank_stray_words", "Count those cells as blank"]
    return None


def blames(fault: FogpatError, rule: Rule) -> bool:
    return any(detail.startswith(tuple(rule.marks)) for detail in fault.details)


def _beyond_naming(detail: str, rules: list[Rule]) -> str:
    """The page marks the rules in a conflict. Of a quota, it also needs what would work."""
    for rule in rules:
        for mark in rule.marks:
            if detail.startswith(mark):
                return "" if rule.quota is None else detail.removeprefix(mark).lstrip(". ")
    return detail
