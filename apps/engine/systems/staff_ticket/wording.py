"""How authorities and calls about tokens are recognised when they are typed."""

from typing import Final

from apps.engine.systems.general.wording import ENTRIES
from apps.engine.systems.staff_ticket import phrases
from apps.engine.systems.staff_ticket.base import system

_TOKENS: Final = {
    "staff": "staff",
    "ticket": "(?:staff )?ticket",
    "spa": "special proceed authority|spa",
    "manual_block": "manual block(?: working)?",
}
_TROUBLE: Final = {
    "missing": "not here|missing|lost|cannot be found|cannot find",
    "damaged": "damaged|broken|cracked",
}
_FROM: Final = "from <location>|<location>(?= to )"

system.wording(
    phrases.Proceed,
    "(?<!special )proceed|«location:[^»]+» to(?= «location)",
    rank=2,
    origin=_FROM,
    to="to <location>",
    token=_TOKENS,
    road=ENTRIES,
    cross="(?:meet|cross(?: with)?|pass|for) <train>",
    not_before="(?:do )?not (?:to )?(?:(?:depart|leave) )?before <number>",
)
system.wording(
    phrases.OutAndBack, "to «number:[^»]+»|out and back", rank=4, origin=_FROM, token=_TOKENS
)
system.wording(
    phrases.Assist,
    "assist",
    rank=5,
    origin=_FROM,
    train="<train>",
    token={"staff": "staff", "none": "no token(?: , as the failed train has the staff)?"},
)
system.wording(
    phrases.Return,
    "return",
    rank=3,
    section="within <location> (?:and )?<location>",
    to="to <location>",
    road=ENTRIES,
)
system.wording(
    phrases.TokenTrouble,
    "(?:staff|ticket) (?:is |has been )?(?:not here|missing|lost|damaged|broken|cannot be found)"
    "|(?:lost|cannot find) (?:the|my) (?:<.> )*(?:staff|ticket)",
    rank=4,
    token={"staff": "staff", "ticket": "(?:staff )?ticket"},
    trouble=_TROUBLE,
)
system.wording(
    phrases.AskToken, "(?:for|need|can i have) (?:my|the) (?:token|staff|ticket)", rank=2
)
system.wording(
    phrases.StaffFound,
    "staff (?:has been |is )?found|found the (?:<.> )*staff",
    rank=5,
    now={"secured": "locked away|secured|out of use", "in_place": "in its place|on its bracket"},
)
system.wording(
    phrases.StaffOutOfUse,
    "staff (?:is )?(?:missing|lost|damaged|broken|cannot be found)",
    rank=4,
    trouble=_TROUBLE,
)
system.wording(phrases.CoverBoxes, "covers?", rank=3)
system.wording(phrases.CoversOn, "covered|covers are on", rank=3)
