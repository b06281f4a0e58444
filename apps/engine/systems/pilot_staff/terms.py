"""The method's fixed choices, and how each is said."""

from typing import Final, Literal, TypeAlias

Job: TypeAlias = Literal[
    "signal", "stop_sign", "crossing", "block_post", "clearance", "signaller", "issuer"
]
JOBS: Final = {
    "signal": "handsignaller at a signal",
    "stop_sign": "handsignaller at a STOP sign",
    "crossing": "handsignaller at a level crossing",
    "block_post": "handsignaller at a block post",
    "clearance": "clearance handsignaller",
    "signaller": "acting signaller",
    "issuer": "issuer and collector of authorities",
}
SOLE_JOBS: Final = ("block_post", "clearance")
"""Whoever has one of these does nothing else."""
END_JOBS: Final = ("signaller", "issuer")
"""These attend an end of the section where no signaller is on duty."""

SignKind: TypeAlias = Literal[
    "stop_sign", "distant_warning", "block_post", "block_post_warning", "speed_sign"
]
SIGNS: Final = {
    "stop_sign": "STOP sign",
    "distant_warning": "DISTANT WARNING sign",
    "block_post": "BLOCK POST sign",
    "block_post_warning": "BLOCK POST WARNING sign",
    "speed_sign": "temporary speed sign",
}
Light: TypeAlias = Literal["none", "steady_red", "flashing_blue"]
LIGHTS: Final = {
    "none": "no light",
    "steady_red": "a steady red light",
    "flashing_blue": "a flashing blue light",
}
LIGHT_OF: Final[dict[str, Light]] = {"stop_sign": "steady_red", "distant_warning": "flashing_blue"}
Side: TypeAlias = Literal["left", "right"]

JOINED: Final = "joined_halves"
ENTRY_HALF: Final = "entry_half"

MoveKind: TypeAlias = Literal["followed", "alone", "last", "possession"]
MOVE_KINDS: Final = {
    "followed": "Another movement will follow it",
    "alone": "Nothing will follow it",
    "last": "It is to take the far end's half-staff home",
    "possession": "It is traffic for the possession",
}

News: TypeAlias = Literal["direction", "transfer", "return", "suspending", "ending"]
NEWS: Final = {
    "direction": "the running direction is about to change",
    "transfer": "a staff is to be transferred by road",
    "return": "the train in the section is to return",
    "suspending": "pilot staff working is to be suspended",
    "ending": "pilot staff working is to end",
}

MATTERS: Final = {
    "authorities": "earlier proceed authorities are cancelled or fulfilled",
    "obstructions": "obstructions are protected",
    "work": "work on track is ended or protected",
    "points": "facing points are or will be clipped and locked",
    "box": "the box will not be switched in or out",
    "signals": "entry signals are at STOP and blocked and other traffic will be kept out",
    "half_secured": "the half-staff is out of its lock and secured",
    "staffs_secured": "no staff is in use",
    "staffs_away": "large staffs are secured and half-staffs are in their own locks",
    "consulted": "the signallers have conferred",
    "traffic": "the next train belongs to the possession",
}

Recordable: TypeAlias = Literal["introduced", "ended", "placed", "removed"]
RECORDABLE: Final = {
    "introduced": "Pilot staff working introduced",
    "ended": "Pilot staff working ended",
    "placed": "Handsignallers, block posts or clearance locations placed",
    "removed": "Handsignallers, block posts or clearance locations removed",
}
