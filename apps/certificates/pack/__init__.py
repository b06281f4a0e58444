"""The audit pack: one ZIP with everything behind a certificate. docs/certificates.md lists it."""

import hashlib
import json
from pathlib import PurePath
from tempfile import TemporaryFile
from typing import IO, Any, Final
from zipfile import ZIP_DEFLATED, ZipFile

from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.db.models import Model
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.text import slugify

from apps.accounts import audit
from apps.certificates.models import Certificate
from apps.certificates.pack import facts
from apps.certificates.pack.facts import Facts
from apps.competency.models import Decision, Evidence, Record
from apps.competency.queries.assessments import evidence_behind
from apps.drills.models import Seat
from apps.drills.queries import log_file

FORMAT: Final = 1


def build(certificate: Certificate) -> IO[bytes]:
    """A temporary file, since uploads can be large. It goes when it is closed."""
    file = TemporaryFile()  # noqa: SIM115 - the response closes it
    with ZipFile(file, "w", ZIP_DEFLATED) as archive:
        _Packer(archive).pack(certificate)
    file.seek(0)
    return file


class _Packer:
    def __init__(self, archive: ZipFile) -> None:
        self.archive = archive
        self.files: dict[str, Facts] = {}
        self.subjects: list[Model] = []
        """Everything whose audit entries belong in the pack."""

    def pack(self, certificate: Certificate) -> None:
        self.subjects += certificate.lineage
        self._add(f"{certificate.number}.pdf", bytes(certificate.pdf))
        records = [self._record(record, certificate) for record in certificate.records.all()]
        found = {e.number: e for each in self.subjects for e in audit.entries_about(each)}
        entries = [facts.entry(found[number]) for number in sorted(found)]
        self._add("evidence.json", _json({"format": FORMAT, "records": records}))
        self._add("audit-trail.json", _json({"format": FORMAT, "entries": entries}))
        head = {
            "format": FORMAT,
            "made_at": timezone.now(),
            "certificate": facts.certificate(certificate),
        }
        context = head | {"records": records, "entries": entries}
        self._add("index.html", render_to_string("certificates/pack.html", context).encode())
        self._add("index.css", (settings.STATIC_DIR / "css" / "audit-pack.css").read_bytes())
        self.archive.writestr("manifest.json", _json(head | {"files": list(self.files.values())}))

    def _add(self, path: str, content: bytes) -> str:
        if path not in self.files:
            digest = hashlib.sha256(content).hexdigest()
            self.files[path] = {"path": path, "bytes": len(content), "sha256": digest}
            self.archive.writestr(path, content)
        return path

    def _record(self, record: Record, certificate: Certificate) -> Facts:
        self.subjects.append(record)
        latest = record.decision
        while latest and latest.is_superseded:
            latest = latest.successor
        decisions = latest.lineage if latest else []
        return facts.record(record, certificate.issued_on) | {
            "decisions": [self._decision(decision) for decision in decisions]
        }

    def _decision(self, decision: Decision) -> Facts:
        marked = evidence_behind(decision)
        self.subjects += [decision, *marked.evidence]
        return facts.decision(decision, marked) | {
            "drills": [
                facts.drill(seat, marked) | {"log": self._log(seat)} for seat in marked.seats
            ],
            "other_evidence": [
                facts.evidence(item, marked) | {"file": self._upload(item)}
                for item in marked.evidence
            ],
        }

    def _log(self, seat: Seat) -> str:
        return self._add(f"drills/{seat.drill_id}.yaml", log_file(seat.drill).encode())

    def _upload(self, item: Evidence) -> str | None:
        if item.kind != Evidence.Kind.UPLOAD:
            return None
        name = PurePath(item.file_name)
        path = f"uploads/{item.pk}-{slugify(name.stem)[:40]}.{slugify(name.suffix) or 'bin'}"
        return self._add(path, bytes(item.attachment.content))


def _json(value: dict[str, Any]) -> bytes:
    return json.dumps(value, cls=DjangoJSONEncoder, ensure_ascii=False, indent=2).encode()
