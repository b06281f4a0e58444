"""What the pack says of each thing. These keys are its format, so they are only ever added to."""

from datetime import date
from typing import Any

from apps.accounts.models import AuditEntry
from apps.certificates import standing
from apps.certificates.models import Certificate
from apps.competency.eligibility import may_work
from apps.competency.marking import Assessment, key_of
from apps.competency.models import Decision, Evidence, Record
from apps.competency.queries.assessments import notes_on
from apps.drills.models import Progress, Seat

Facts = dict[str, Any]


def _pick(row: object, names: str) -> Facts:
    return {name: getattr(row, name) for name in names.split()}


def certificate(row: Certificate) -> Facts:
    holder = row.holder
    return _pick(row, "number kind holder_name issuer_name issued_on key_fingerprint") | {
        "title": row.get_kind_display(),
        "status": standing.of(row).label,
        "verification_code": row.spaced_code,
        "issued_by": row.issued_by.name,
        "replaces": [earlier.number for earlier in row.lineage[1:]],
        "holder": _pick(holder, "worker_id usi_verified_on usi_exemption"),
    }


def record(row: Record, issued_on: date) -> Facts:
    rests_on = may_work(row.person, row.code, issued_on, row.route).rests_on
    dates = "code assessed_on valid_through"
    return _pick(row, f"{dates} title kind basis network route status") | {
        **_pick(row, "assessor_name assessor_qualifications provider"),
        "prerequisites": [_pick(held.record, dates) for held in rests_on if held.record],
    }


def decision(row: Decision, marked: Assessment) -> Facts:
    said = "suggested reasons outcome national_outcome override_reason feedback supersede_reason"
    acknowledgement = getattr(row, "acknowledgement", None)
    appeal = getattr(row, "appeal", None)
    hearing = getattr(appeal, "hearing", None)
    return _pick(row, f"id decided_at credential adjustment {said}") | {
        "assessor": row.assessor.name,
        "identity": row.get_identity_display(),
        "acknowledged_at": acknowledgement and acknowledgement.made_at,
        "appeal": appeal and _pick(appeal, "grounds lodged_at"),
        "hearing": hearing and _pick(hearing, "result reasons heard_at"),
        "rubric_version": row.rubric.version if row.rubric else None,
        "criteria": [
            _pick(line.criterion, "key title required")
            | {
                "standing": line.standing,
                "duties": [
                    _pick(duty, "id text reference")
                    | {"kept": len(duty.kept), "broken": len(duty.broken)}
                    for duty in line.duties
                ],
            }
            for line in marked.lines
        ],
    }


def drill(seat: Seat, marked: Assessment) -> Facts:
    digest = Progress.objects.filter(drill=seat.drill_id).values_list("digest", flat=True).first()
    return _pick(seat.drill, "id title seed status ending started_at ended_at") | {
        "digest": digest,
        "seat": seat.key,
        "suggested": seat.suggested,
        "findings": [
            _pick(found, "at_ms duty kept critical message")
            | {"set_aside": marked.set_aside.get(key_of(found))}
            for found in marked.findings
            if found.seat_id == seat.pk
        ],
        "notes": [_pick(n, "at_ms text") | {"author": n.author.name} for n in notes_on(seat)],
    }


def evidence(item: Evidence, marked: Assessment) -> Facts:
    return _pick(item, "kind title dated notes satisfactory marks score out_of pass_mark") | {
        "recorded_by": item.recorded_by.name if item.recorded_by else None,
        "file_name": item.file_name,
        "set_aside": marked.set_aside.get(key_of(item)),
    }


def entry(row: AuditEntry) -> Facts:
    return _pick(row, "number at actor_name action subject_name facts digest")
