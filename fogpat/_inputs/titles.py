"""What a column's title says about it. The patterns apply to the result of ``words``."""

import re
import unicodedata

from fogpat._base.text import fold_header, squeeze
from fogpat._inputs.table import Table, unqualified

ID = re.compile(
    r"\bids?\b|identifier|^(user|sourced)ids?$"
    r"|^(student|cadet|employee|staff|person|user|member) ?(id|no|num|number)?$"
    r"|\b(student|matriculation|candidate) number\b"
)
ROW_NUMBER = re.compile(r"^(rownames|row|index|no|nr|number|#)$")
RESPONSE_ID = re.compile(r"\b(response|respondent|submission) ?id\b")
LOGIN = re.compile(r"^(user ?name|login|net ?id)$")
NAME = re.compile(
    r"^(what is )?(your |recipient |student'?s? |participant |employee |pupil |cadet )?"
    r"((first|last|full|given|family|middle|preferred|display|sortable|sur|fore) ?)?names?\d?\??$"
    r"|\byour ((first|last|full|preferred|first and last) )?name\b|^(full )?name \("
    r"|(^| )(first and last|first|last|full) name$"
    r"|^((vor|nach|familien)name|pr[eé]nom|(cog)?nome?|nombres?|apellidos?)$"
)
FIRST_NAME = re.compile(r"^(your )?(first|given|fore|vor) ?(names?)?$|^pr[eé]nom$|^nombres?$")
PERSON = re.compile(r"^(student|pupil|participant|person|employee|cadet|member)$")
"""The title of a column of names, or of ids."""
PERSONAL = re.compile(
    r"^(middle|nick|user) ?name$|e ?mail|phone|^sms$|birth ?date|date of birth|\bdob\b"
)
SOMEONE_ELSE = re.compile(
    r"parent|guardian|advis[eo]r|teacher|tutor|manager|supervisor|emergency|friend|partner"
    r"|teammate|work with|mother|father|mentor|instructor"
)
CREDENTIAL = re.compile(
    r"pass ?(word|code|phrase)|passwd|passwort|kennwort|mot de passe|contraseña|credential"
    r"|\b(pwd?|pin|secret|token|hash|salt|otp|ssn)\b|^pass$|social security"
    r"|\b(api|access|private|login|security|recovery|activation|enroll?ment) ?(key|code|answer)"
)
BOOKKEEPING = re.compile(
    r"time ?stamp|^(start|end|recorded|completion|submit|submission) (date|time)$"
    r"|last (modified|access|login|downloaded|activity)|^(created|updated|submitted)( at| on)?$"
    r"|^(ip address|duration \(in seconds\)|location (latitude|longitude|accuracy)|user language"
    r"|distribution channel|external (data )?reference|response (type|set)|enabled user"
    r"|root account|quiz feedback|time taken)$"
)
SURVEY_BOOKKEEPING = re.compile(
    r"^(status|progress|finished|duration)$"
    r"|^q (recaptcha|relevant|ballot|total|url|data|language|straight|unans)"
    r"|(first|last) click$|page submit$|click count$| do( \w+)?$|consent"
    r"|(browser|version|operating system|resolution)$"
)
"""Titles that are bookkeeping in a survey tool's export, and may be attributes elsewhere."""
QUIZ_BOOKKEEPING = re.compile(r"(Points|Feedback) - |Total points$")
"""What Microsoft Forms adds to a quiz. It applies to the title as written."""
REMARK = re.compile(r"comment|\bnotes?\b|remark")
FORMER_TEAM = re.compile(
    r"\b(last|prev|previous|prior|old|former|term)\b.*\b(team|company|group|section)"
    r"|^round ?\d+$"
)
SECTION = re.compile(
    r"^((class|course|lab|discussion) )?(sections?|tutorial|recitation|homeroom|period)"
    r"( (name|number|no|code|id|group))?$|^(which|what|your) .*\bsection\b"
)
USUAL = re.compile(
    r"gender|\bsex\b|female|wom[ae]n|race|ethnic|black|asian|hispanic|athlete|ncaa|international"
    r"|disab|\bses\b"
)
AMOUNT = re.compile(
    r"\bage\b|score|grade|gpa|\bsat\b|ceer|years|credits|math|rank|absences|units|salary"
    r"|\btotal\b|points"
)
POSTCODE = re.compile(r"\bzip\b|post(al)? ?code")
COURSE_TOTALS = tuple(map(re.compile, ("^current score$", "^course total", "^final score$")))
"""A gradebook's overall marks, the most telling first."""
GRADE_ITEM = re.compile(
    r"\((\d+|real|percentage|letter)\)$|\b(current|final|override) (score|points|grade)$"
    r"|^course total|^(quiz|assignment):"
)

_SHORT = 4


def words(title: str) -> str:
    title = unicodedata.normalize("NFKC", unqualified(title))
    return fold_header(re.sub(r"(?<=[a-z])(?=[A-Z])|\.", " ", title)).rstrip(":* ")


def says(pattern: re.Pattern[str], table: Table, column: str) -> bool:
    """Whether a column's title, or the question that it stands for, fits a pattern."""
    return any(pattern.search(words(title)) for title in (column, table.questions.get(column, "")))


def is_called(pattern: re.Pattern[str], table: Table, column: str) -> bool:
    """Like ``says``, but a sentence may mention e-mail or notes without asking for them."""
    titles = map(words, (column, table.questions.get(column, "")))
    return any(pattern.search(title) for title in titles if len(title.split()) <= _SHORT)


def own_name_columns(columns: list[str]) -> list[str]:
    """Those that together spell a person's name."""
    titled = {column: words(column) for column in columns}
    return [
        column
        for column, title in titled.items()
        if (NAME.search(title) or PERSON.search(title) or title in ("first", "last"))
        and not SOMEONE_ELSE.search(title)
    ]


def name_columns(columns: list[str]) -> list[str]:
    """Like ``own_name_columns``, and failing any, the first that may be one."""
    return own_name_columns(columns) or [c for c in columns if "name" in words(c)][:1]


def is_form(table: Table) -> bool:
    """Whether each row is a response, so that one person may have several."""
    keys = set(map(squeeze, table.cells.columns))
    return bool(table.questions or keys & {"timestamp", "responseid", "completiontime"})
