from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.migrations.state import StateApps


def settle(apps: StateApps, schema_editor: BaseDatabaseSchemaEditor) -> None:
    """Every record so far came from a decision. The latest for each competency governs."""
    records = apps.get_model("competency", "Record").objects.using(schema_editor.connection.alias)
    seen = set()
    newest_first = records.order_by("-assessed_on", "-decision__decided_at")
    for record in newest_first.select_related("decision", "organisation"):
        record.made_at = record.decision.decided_at
        record.provider = record.organisation.name
        record.governs = (record.person_id, record.code) not in seen
        record.save(update_fields=["made_at", "provider", "governs"])
        seen.add((record.person_id, record.code))


class Migration(migrations.Migration):
    dependencies = [("competency", "0002_records_and_standing")]

    operations = [migrations.RunPython(settle, migrations.RunPython.noop)]
