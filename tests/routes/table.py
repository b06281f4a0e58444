"""Who may open each route. A new route needs a line here, and test_walk.py fails until it has one.

Its arguments come by name from `world.build`. A keyword here swaps one for another of those names.
"""

from dataclasses import dataclass, field

from apps.accounts.models import Role

ANYONE = "anyone, signed in or not"
WORKER = "the trainee whom the page is about"


@dataclass(frozen=True)
class Route:
    admits: frozenset
    hidden: bool = False
    swaps: dict = field(default_factory=dict)


def admit(*who, hidden=False, **swaps):
    """Others are Forbidden. What is `hidden` is Not found instead, to another trainee."""
    return Route(frozenset([*who, WORKER] if Role.TRAINEE in who else who), hidden, swaps)


def each(app, names, route):
    return {f"{app}:{name}": route for name in names.split()}


STAFF = (Role.ASSESSOR, Role.ADMINISTRATOR)
PUBLIC = admit(ANYONE, *Role)
EVERYONE = admit(*Role)
ASSESSORS = admit(Role.ASSESSOR)
ADMINISTRATORS = admit(Role.ADMINISTRATOR)

ROUTES = {
    "home": EVERYONE,
    "healthz": PUBLIC,
    **each("accounts", "sign_in forgotten set_password", PUBLIC),
    **each("accounts", "sign_out change_password", EVERYONE),
    **each(
        "accounts",
        """people add selected import export person edit roles deactivate reactivate verify_usi
        invite give_password add_credential credential classes class leave_class employers employer
        audit export_audit mail""",
        ADMINISTRATORS,
    ),
    **each("rules", "library duty lessons lesson glossary pictures rulebooks", EVERYONE),
    **each("rules", "documents document remove_document", ADMINISTRATORS),
    "study:example": EVERYONE,
    "study:issue": ADMINISTRATORS,
    "study:changed": admit(*STAFF),
    **each(
        "author",
        "home begin import edit save export export_line export_version check act",
        admit(*STAFF),
    ),
    **each("author", "scenario_schema layout_schema", PUBLIC),
    **each("drills", "catalogue history start open", EVERYONE),
    "drills:join": admit(*Role, code="room_code"),
    "drills:class": ASSESSORS,
    **each("drills", "lobby console", admit(*Role, drill_id="room_id")),
    "drills:desk": admit(Role.ASSESSOR, drill_id="room_id"),
    # Anyone may watch a practice but those who sit in it, as the worker does.
    "drills:watch": Route(frozenset(Role), swaps={"drill_id": "room_id"}),
    **each("drills", "debrief form form_pdf", admit(WORKER, *STAFF, hidden=True)),
    **each("drills", "log retry", admit(WORKER, *STAFF)),
    **each("learning", "home path mastery follow begin practise", EVERYONE),
    "learning:sitting": admit(WORKER, *STAFF, hidden=True),
    **each("learning", "question hand_in", admit(WORKER, hidden=True)),
    **each(
        "learning",
        """assignments assign assignment withdraw troubles learner questions add_question
        edit_question withdraw_question""",
        admit(*STAFF),
    ),
    **each("competency", "mine prior_learning ask", EVERYONE),
    **each(
        "competency",
        """queue decided start_assessment assessment add_test add_checklist add_upload hearing
        supersede""",
        ASSESSORS,
    ),
    **each("competency", "appeal acknowledge", admit(WORKER, hidden=True)),
    "competency:assess": admit(Role.ASSESSOR, drill_id="assessed_drill_id"),
    **each(
        "competency",
        "decision evidence_file record ask_about regulation_30",
        admit(WORKER, *STAFF, hidden=True),
    ),
    **each(
        "competency",
        """rubrics rubric rubric_version matrix statement report worker add_training supervise
        stop_supervision catalogue""",
        admit(*STAFF),
    ),
    "competency:map_rubric": admit(Role.ADMINISTRATOR, code="unit_code"),
    **each(
        "competency",
        "import_records enter_record remove_training define periods edit_competency",
        ADMINISTRATORS,
    ),
    **each(
        "certificates",
        "register export issue issue_many batch detail audit_pack settings key public_key",
        ADMINISTRATORS,
    ),
    "certificates:download": admit(WORKER, Role.ADMINISTRATOR),
    "certificates:verify": admit(ANYONE, *Role, code="certificate_code"),
}
