"""The words that ``init`` looks for in titles and cells. Patterns apply to ``titles.words``."""

import re

from fogpat._base.vocabulary import ORDINALS, RANK_NOUNS


def _any(*patterns: str) -> re.Pattern[str]:
    return re.compile("|".join(patterns))


# Which rows are the people
ROLE = _any(r"^((user|course|enroll?ment) )?roles?$", r"^(user|enroll?ment) type$")
STUDENT = _any("student(enrollment)?|learner|pupil")
STAFF = _any(
    "((non)?editing)?teacher|(ta|teacher|observer|designer)(enrollment)?|teachingassistant",
    "instructor|admin(istrator)?|aide|guardian|parent|relative|proctor|grader|staff|faculty",
    "manager|studentviewenrollment",
)
STATUS = _any(r"^((enroll?ment|registration|user) )?(status|state)$")
GONE = _any("tobedeleted|deleted|inactive|withdrawn|dropped|unenrolled")
FINISHED = _any("^finished$")

# What to balance
GENDER = _any(r"gender|\bsex\b")
AFFILIATION = _any(
    r"\b(club|school|college|university|company|employer|organi[sz]ation|department|office"
    r"|country|nationality|major|family|household|institution|feeder)\b"
)
AFTERTHOUGHT = _any(r"\banything else\b|\b(other|further|any) (comment|question|thought)s\b")

# Any question
DISCLAIMER = _any(
    r"\b(guarantee|promise|confidential|private|optional|blank|empty|commas?|semicolons?)",
    r"\b(be|is|are|not) (shared|shown|told)\b|\bone per line",
    r"^if (not|none|no one|nobody)\b",
)
"""A sentence that only explains the question, as in "We cannot promise this"."""
_NOT = r"(\b(not|never|cannot|dont|cant|wont|wouldnt|unable|refuse)|n['\u2019]t)\b"
_WANT = r"\b(like|love|want|wish|prefer|hope|choose|pick|request|enjoy)"
NEGATIVE = _any(
    _NOT,
    r"\b(no|non|bad|hate|skip|clear|without|against|different|another|worst|least|less)\b",
    r"\b(avoid|dislike|veto|exclu[ds]|unwanted|unprefer|dispref|last (choice|pick|person|resort))",
    r"\b(nicht|kein\w*|pas|niet|não)\b",
)

# Wishes about people
_WITH = (
    r"\b(work(ing|s)?|be(ing)?|team(ed)?|sit|placed?|put|pair(ed)?|group(ed)?|partner(ed)?"
    r"|shar(e|ing)|room|bunk|collaborat\w+|learn|study|play|go|stay|get (on|along))\b"
    r".*\b(with|alongside|next to)\b"
)
_COMPANION = r"friend|partner|(team|group|room|cabin|bunk) ?mate|budd(y|ies)|^with\b"
OTHER_PEOPLE = _any(
    _COMPANION,
    _WITH,
    r"\b(classmate|anyone|anybody|someone|somebody|nomin|avoid|apart|away from|not with\b)",
    r"\bwhom? (would|do|should)\b|\b(member|student|person|peer) ?#?\d",
    r"prefer\w* (team |group )?(member|student|person|peer)",
)
WHO = _any(r"\b(whom?|anyone|anybody|someone|somebody|names?)\b")
AVOID = _any(
    r"\b(avoid|apart|separat|away from|conflict|clash|dislike|veto|exclu[ds]|incompatible|enem)",
    r"\b(unwanted|unprefer|dispref|anti\b|(black|block) ?list|no go\b|uncomfortable|hate)",
    r"\b(distract|bull(y|ie)|fall(en)? out|fell out)",
    r"\b(non|least) ?(prefer|favou?r|like|want)",
    rf"{_NOT} (with\b|together|{_WANT})",
    rf"({_WANT}\w*|rather) (to )?not\b",
    rf"({_NOT}|\b(struggle|difficult|trouble|hard\b|problem)).*{_WITH}",
    r"\b(nicht (mit|zusammen)|[eé]viter|evitar|pas avec)\b",
)
SEEK = _any(_WITH, _WANT)
COMPANION = _any(_COMPANION, r"\b(together|choices?|favou?rite|freund\w*|amie?s?|amig[oa]s?)\b")
TWO_SIDED = _any(
    r"\bor (not|avoid|rather)|\bavoid or\b",
    rf"({_NOT}|\bno\b).*\b(mind|separated|split|apart|without|avoid|problem|trouble)",
    r"^(?!.*(would|want|again|avoid|not)).*\b(worked|previous|already|former|last (term|year))",
)
"""It could be read either way: a double negative, or teammates of the past."""
COUNT = _any(r"how many|number of|\b(count|rate|rating|scale)\b")

# Wishes about teams
_PLACE = rf"({'|'.join(ORDINALS)}|top|\d+(st|nd|rd|th)?)"
_PICK = f"({'|'.join(sorted(RANK_NOUNS - {'my', 'place', 'rank', 'priority'}))}|favou?rite)"
TASK = _any(
    r"\b(project|topic|workshop|proposal|client|thes[ie]s|challenge|idea|elective|activit(y|ie)"
    r"|seminar|track|committee|placement|station|supervisor|projekt|projet|proyecto)[se]?\b",
)
PROJECT = _any(TASK.pattern, r"\b(team|group)s?\b(?! ?(work|member|mate))")
CHOICE = _any(
    rf"\b({_PLACE}|backup|reserve)\b.*\b{_PICK}\b",
    rf"\b({_PICK}|rank|priority) ?#?\d",
    rf"^({_PICK}|{'|'.join(ORDINALS)}|\d(st|nd|rd|th))$",
    rf"\b(project|team|topic) {_PICK}\b",
)
LAST_RESORT = _any(r"\b(backup|reserve|alternative)\b")
WHICH = _any(r"\bwhich\b")
WANTED = _any(_WANT, r"\b(interest|keen|excit|appeal|enthusias|choice|favou?rite|bid|sign up)")
RANKING = _any(r"\b(rank|order|priorit)")
RATING = _any(r"\b(rat(e|ing)\b|stars?\b|points|how (much|\w+ed|keen)|interest|bid)")
ABOUT_ONESELF = _any(
    r"\b(skill|experience|confiden(t|ce)\b|proficien|familiar|comfortable|knowledge|abilit"
    r"|strength|roles?\b|(dis)?agree|statement|yourself|good are you|how well|importan|grade"
    r"|marks?\b|style|size)"
)
"""Such a question describes people, and does not ask where they want to go."""
GRID_PREFIX = r"rank(?:ing)?|rat(?:e|ing)|interest|pref(?:erence)?|free|avail(?:able|ability)?"
"""As in ``rank_Kiln``."""
LEGEND = re.compile(r"(\d+) ?(?:=|:|is|being|as|means|for)? ?(?:the |your |my )?(\D+)")
"""As in "1 = most wanted"."""
BEST = _any(r"^(most|best|first|top|high|very|favou?rite|love|extremely|really)")
WORST = _any(r"^(least|worst|last|low|not?\b|bottom|hate|dislike|un)")

# When people can meet
TIME_ZONE = _any(r"time ?zone|\b(tz|utc|gmt)\b")
AVAILABLE = _any(
    r"availab|^avail\b|\bcan (you )?(meet|attend|make|come)|\bto meet\b",
    r"^free$|\b(you|usually|are|am) free\b|\bfree (slot|hour|day|period|evening|time)s\b",
    r"\btime ?slot|^slots?\b|\bwork(ing)? hour|\b(times?|days?) (that )?(suit|work)",
    r"\bmeeting (time|day|slot)",
)
COMMITMENT = _any(r"^(?=.*\bhours\b).*\b(can|could|able|willing|commit|devote|dedicate|spare)\b")
BUSY = _any(
    r"\b(busy|unavailab)",
    rf"{_NOT}.*\b(availab|free\b|meet|attend)",
)
OBSTACLE = _any(_NOT, r"\b(conflict|clash|commitment|blocked|avoid|classes|lectures)")
"""Above days and hours, it means that people are busy then."""
TIME = _any(
    r"\b(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(days?)?\b",
    r"\b(morning|afternoon|evening|night|weekend|weekday|lunchtime|noon|midday|daytime)s?\b",
    r"\b\d{1,2}(:\d\d| ?[ap]m)\b|^[ap]m$",
    r"\b(montag|dienstag|mittwoch|donnerstag|freitag|lundi|mardi|mercredi|jeudi|vendredi)\b",
    r"\b(lunes|martes|miércoles|jueves|viernes)\b",
)
CAN_COME = _any(r"^(available|free|ok|maybe|if need(ed| be)|preferred|[\u2713\u2714])$")
ZONE = _any(
    r"\b(utc|gmt)\b",
    r"^([ecmp][sd]t|ces?t|eet|bst|ist|jst|sgt|ae[sd]t)\b",
    r"^(eastern|central|mountain|pacific)( standard| european)? time",
    r"^(africa|america|asia|australia|europe|pacific)/[\w ]+$",
)
