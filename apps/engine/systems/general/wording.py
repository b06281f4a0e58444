"""How the general calls are recognised when they are typed."""

from typing import Final

from apps.engine.systems.general import phrases
from apps.engine.systems.general.base import system

ROADS: Final = {"main": "main(?: line)?", "loop": "loop(?: line)?", "siding": "siding"}
ENTRIES: Final = ROADS | {"yard_limit": "yard limits?(?: board)?"}
_AT_A_TIME: Final = r"at «number:(?:[01]?\d|2[0-3]):?[0-5]\d»(?! km)"

system.wording(
    phrases.Ready,
    "ready|(?:request(?:ing)?|can i have) (?:an )?(?:authority|permission)",
    aside="<location>",
)
system.wording(
    phrases.Departed,
    "departed|departing|(?:has|have) left(?! the block)|away from",
    rank=1,
    aside=_AT_A_TIME,
)
system.wording(
    phrases.Arrived,
    "arrived|in (?:the )?clear (?:on|in) the",
    rank=3,
    aside=_AT_A_TIME,
    road=ROADS,
    standing={
        "in_clear": "in (?:the )?clear|between (?:the )?clearance points",
        "at_far_clearance": "(?:far|departure end) clearance point"
        "(?: ,)?(?: (?:the )?(?:rear|tail) (?:is )?foul)?",
        "foul": "foul",
    },
    section={
        "clear": "section (?:is )?clear|clear of the section",
        "not_clear": "section (?:is )?not (?:yet )?clear|not (?:yet )?clear of the section",
    },
)
system.wording(phrases.SectionClear, "clear of|section (?:is )?clear", rank=2)
system.wording(phrases.Position, "(?:standing|stopped|stand|am|is) at <number>", rank=1)
system.wording(
    phrases.Disabled, "failed(?: at <.>(?: km)? , will not move)?|disabled|broken down", rank=2
)
system.wording(phrases.CoupledUp, "coupled", rank=2, train="(?:to|with) <train>")
system.wording(phrases.Enter, "enter|admit(?:ted)?|come in", rank=2, road=ROADS)
system.wording(
    phrases.Remain,
    "remain|stop (?:and wait|and stay|now|immediately)|hold (?:your )?position|wait there",
    rank=2,
)
system.wording(phrases.Resume, "no longer held|go on|carry on|resume", rank=1)
system.wording(phrases.CancelAuthority, "cancel(?:led)?(?: , do not depart)?", rank=4)
system.wording(
    phrases.LeaveAs,
    "leave (?:the )?(?:«points:[^»]+»|points)",
    rank=3,
    lie={"normal": "main(?: line)?|normal", "reverse": "loop|siding|reversed?"},
    signals={"stop": "at stop", "home_clear": "clear(?:ed)?"},
)
system.wording(phrases.Roger, "received|roger|copy|copied|understood", rank=-1)
system.wording(phrases.StandBy, "(?:cannot give you that yet , )?stand ?by", rank=1)
system.wording(phrases.NoOrders, "heard no authority|no orders", rank=2, train="for <train>")
system.wording(phrases.WrongRoad, "wrong road|not set for me|wrongly set", rank=2, road=ROADS)
system.wording(phrases.AskPosition, "your (?:position|location)|where are you", rank=2)
system.wording(
    phrases.Emergency,
    "emergency(?! covers?)",
    rank=9,
    what={
        "train_ahead": "another train|train (?:ahead|coming)",
        "obstruction": "obstruct(?:ed|ion)|blocked|(?:across|on) the (?:line|track)|tree",
        "derailment": "derail(?:ed|ment)",
        "injury": "hurt|injur(?:ed|y)",
        "fire": "fire",
    },
)
system.wording(phrases.EmergencyAnswered, "emergency(?! covers?)", rank=9)
