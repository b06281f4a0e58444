"""How calls about signals are recognised when they are typed."""

from typing import Any, Final

from apps.engine.systems.signals import phrases
from apps.engine.systems.signals.base import system

_NEWS: Final[dict[str, Any]] = {
    "last_train": {
        "left_complete": "left (?:the block )?complete",
        "in_block": "still in (?:the )?(?:block|section)",
        "unknown": "(?:cannot be |un)accounted for|last train (?:is )?(?:unknown|not known)",
    },
    "last_train_km": "in (?:the )?(?:block|section) (?:, )?at <number>",
    "condition": {
        "clear": "not obstructed|no obstructions?|unobstructed|block (?:is )?clear",
        "obstructed": "obstruction(?: or a failure)?|obstructed",
        "unknown": "unknown condition|condition (?:of the block )?(?:is )?(?:unknown|not known)",
    },
    "obstruction_km": "(?:obstruction|obstructed|failure) (?:, )?at <number>",
}

system.wording(phrases.BlockAdvice, "block (?:beyond|ahead)", rank=4, **_NEWS)
system.wording(phrases.PassSignal, "pass (?:the )?(?:signal )?«signal:[^»]+»", rank=5, **_NEWS)
system.wording(
    phrases.AtSignal,
    "at (?:the )?(?:signal )?«signal:[^»]+»|at (?:a|the) (?:\\w+ )*signal|is at stop",
    rank=2,
)
system.wording(phrases.AskBlock, "what do you know|anything in", rank=2)
system.wording(phrases.BlockAnswer, "about «location:[^»]+»", rank=4, **_NEWS)
system.wording(
    phrases.BlockCondition,
    "have found|found (?:the )?(?:block|line|section|«location:[^»]+»)(?! <.> staff)",
    rank=3,
    condition={"clear": "clear|not obstructed", "obstructed": "obstructed|blocked"},
)
system.wording(
    phrases.CanWarning, "condition affecting the network|can warning", rank=5, train="<train>"
)
system.wording(phrases.InstructHandsignaller, "hand ?signal", rank=6, train="<train>")
