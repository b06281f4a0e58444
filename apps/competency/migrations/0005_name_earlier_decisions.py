from django.apps.registry import Apps
from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor

# The competencies that there were when a decision named only a seat.
COMPETENCIES = {
    ("othr", "driver"): ("OTHR-DRIVER", "Safeworking as a Driver"),
    ("othr", "controller"): ("OTHR-CONTROLLER", "Safeworking as a Controller"),
    ("othr", "signaller"): ("OTHR-SIGNALLER", "Safeworking as a Signaller"),
}


def name_decisions(apps: Apps, schema_editor: BaseDatabaseSchemaEditor) -> None:
    """Give each decision the competency, run and reasons that its seat implied."""
    alias = schema_editor.connection.alias
    decisions = apps.get_model("competency", "Decision").objects.using(alias)
    for decision in decisions.filter(code="").select_related("seat__drill"):
        seat = decision.seat
        rulebook, role = seat.drill.rulebook, seat.role
        undefined = (f"{rulebook}.{role}", role.replace("_", " ").capitalize())
        code, title = COMPETENCIES.get((rulebook, role), undefined)
        decisions.filter(pk=decision.pk).update(code=code, title=title, reasons=seat.reasons)
        decision.seats.add(seat)


class Migration(migrations.Migration):
    dependencies = [("competency", "0004_assessments")]

    operations = [migrations.RunPython(name_decisions, migrations.RunPython.noop)]
