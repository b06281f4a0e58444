import io
import json
from pathlib import Path

import pytest
from django.conf import settings
from django.core.management import call_command
from jsonschema import Draft202012Validator

from apps.scenarios import documents, library
from apps.scenarios.schema import schema


@pytest.mark.parametrize("kind", ["scenario", "layout"])
def test_every_shipped_file_fits_the_schema_that_is_printed_and_served(kind, client):
    out = io.StringIO()
    call_command("schema", kind, stdout=out)
    printed = json.loads(out.getvalue())
    assert client.get(f"/author/schema/{kind}.json").json() == printed
    Draft202012Validator.check_schema(printed)
    validator = Draft202012Validator(printed)
    paths = list((Path(settings.FIXTURES_DIR) / f"{kind}s").glob("*.yaml"))
    assert paths
    assert [p.name for p in paths if not validator.is_valid(documents.read(p).data)] == []


@pytest.mark.parametrize(
    ("change", "fits"),
    [
        ({}, True),
        ({"time_limit_min": "$limit"}, True),
        ({"time_limit_min": "soon"}, False),
        ({"trians": []}, False),
        ({"faults": [{"kind": "meteor"}]}, False),
        ({"setup": {"unheard_of": {}}}, False),
        ({"layout": {"format": 1}}, False),
    ],
)
def test_the_schema_takes_variables_and_refuses_mistakes(change, fits):
    written = library.written_out(library.shipped("first-trip"))
    assert Draft202012Validator(schema("scenario")).is_valid(written | change) == fits
