"""The holder of a Track Work Authority answers for it, and keeps their gang out of the way."""

from apps.engine.kit.conduct import Priority, Step, Wait
from apps.engine.kit.view import View
from apps.engine.systems.general.conduct.calling import tell
from apps.engine.systems.general.panels import Heard
from apps.engine.systems.toa.base import system
from apps.engine.systems.toa.panels import HeldTwa
from apps.engine.systems.toa.phrases.joint import AnswerJoint, AskTwaHolder, ProposeJoint
from apps.engine.systems.worksites.conduct import get_everyone_off
from apps.engine.units import MINUTE


@system.conduct(Priority.REPORT, "protection_officer")
def hold_the_twa(view: View) -> Step | Wait | None:
    if (twa := view.get(HeldTwa)) is None:
        return None
    if twa.train_coming and (advice := get_everyone_off(view, "A train has your section.")):
        return advice
    asked = twa.consultation
    if asked and asked.agreed is None:
        plan = ProposeJoint.read(asked.values)
        if plan.direction and (advice := get_everyone_off(view, "A vehicle is to come through.")):
            return advice
        has_detonators = plan.protection not in {None, "staff", "blocking"}
        is_sound = has_detonators or (plan.direction and plan.protection)
        why = "Agree to a journey once your gang is clear, and to a worksite only with detonators."
        answer = AnswerJoint(answer="agree" if is_sound else "object")
        return tell(view, asked.officer, answer, why, view.now)
    for call, _ in view[Heard].of(AskTwaHolder, view.now - 10 * MINUTE)[:1]:
        answer = AnswerJoint(answer="agree" if asked and asked.agreed else "object")
        why = "Tell the operations manager whether you have been consulted, and agree."
        if call.to == view.seat and (step := tell(view, call.sender, answer, why, call.at)):
            return step
    return Wait("Look after your own gang.")
