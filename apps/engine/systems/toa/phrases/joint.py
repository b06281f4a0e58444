"""Working in with a Track Work Authority."""

from typing import Annotated, Literal

from pydantic import Field

from apps.engine.kit.fields import one_of
from apps.engine.systems.toa.base import system
from apps.engine.systems.toa.fields import DirectionChoice, ProtectionChoice, TwaHolderId
from apps.engine.systems.toa.phrases.base import MANAGER, OFFICER, ToaCall
from apps.engine.systems.toa.spec import Jobs
from apps.engine.world.world import World


class JointCall(ToaCall):
    group = "Joint working"

    @classmethod
    def is_offered(cls, world: World) -> bool:
        return bool(world.setup(Jobs).twas)


class Arrangements(JointCall):
    protection: ProtectionChoice | None = None
    direction: DirectionChoice | None = Field(None, title="Direction of travel")


@system.phrase
class ConsultTwa(JointCall):
    title = "Consult the TWA holder"
    senders, receivers = MANAGER, OFFICER
    says = "A TWA is current there. Consult {twa}, who holds it"

    twa: TwaHolderId = Field(title="TWA holder")


@system.phrase
class ProposeJoint(Arrangements):
    title = "Put your arrangements to the TWA holder"
    senders = receivers = OFFICER
    says = "I want to work in with your TWA[, travelling {direction}][, protected by {protection}]"


@system.phrase
class AskTwaHolder(JointCall):
    title = "Ask the TWA holder"
    senders, receivers = MANAGER, OFFICER
    says = "Have you been consulted about the TOA, and do you agree"


@system.phrase
class AnswerJoint(JointCall):
    title = "Answer as the TWA holder"
    senders, receivers = OFFICER, (*OFFICER, *MANAGER)
    says = "As holder of the TWA, I {answer}"

    answer: Annotated[
        Literal["agree", "object"],
        one_of(agree="have been consulted and agree", object="have yet to be satisfied"),
    ]


@system.phrase
class ConfirmJoint(Arrangements):
    title = "Confirm the joint arrangements"
    senders, receivers = OFFICER, MANAGER
    says = (
        "I confirm my plan for the joint TOA[, travelling {direction}]"
        "[, protected by {protection}][, {agreed}]"
    )

    agreed: (
        Annotated[
            Literal["agreed", "pending"],
            one_of(agreed="as agreed with the TWA holder", pending="yet to be agreed"),
        ]
        | None
    ) = Field(None, title="The arrangements are")
