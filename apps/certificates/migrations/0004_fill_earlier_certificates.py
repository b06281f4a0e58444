"""Give each certificate already issued its line, holder and code. Its PDF is not touched."""

from typing import Any

from django.db import migrations

from apps.certificates.codes import new_code


def fill(apps: Any, schema_editor: Any) -> None:
    certificates = apps.get_model("certificates", "Certificate").objects
    lines = apps.get_model("certificates", "Line").objects
    columns = ("pk", "record", "record__person", "organisation__name")
    for pk, record, holder, issuer in list(certificates.values_list(*columns)):
        lines.create(certificate_id=pk, record_id=record)
        certificates.filter(pk=pk).update(holder=holder, issuer_name=issuer, code=new_code())


class Migration(migrations.Migration):
    dependencies = [("certificates", "0003_statements_and_settings")]

    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
