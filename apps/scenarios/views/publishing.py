"""The bots' report on a draft, and what can be done once it is in."""

from uuid import UUID

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from apps.accounts.access import PersonRequest, role_required
from apps.rules import catalogue
from apps.scenarios import queries
from apps.scenarios.actions import checking, writing
from apps.scenarios.actions.writing import TRAINERS
from apps.scenarios.authoring.trial import SEEDS
from apps.scenarios.models import Draft


@never_cache
@role_required(*TRAINERS)
def check(request: PersonRequest, draft_id: UUID) -> HttpResponse:
    draft = get_object_or_404(Draft, pk=draft_id)
    latest = draft.checks.first()
    exercised = latest.report.get("duties", ()) if latest else ()
    versions = list(draft.publications.select_related("published_by").order_by("-number"))
    is_published = bool(versions) and versions[0].text == draft.text
    may_approve = latest and latest.is_fit_to_assess and request.person.is_assessor
    context = {
        "draft": draft,
        "check": latest,
        "is_current": latest and queries.is_current(latest),
        "seeds": len(SEEDS),
        "duties": catalogue.in_reading_order(
            duty for duty in catalogue.duties().values() if duty.id in exercised
        ),
        "versions": versions,
        "is_published": is_published and (versions[0].for_assessment or not may_approve),
    }
    return render(request, "scenarios/check.html", context)


@require_POST
@role_required(*TRAINERS)
def act(request: PersonRequest, draft_id: UUID) -> HttpResponse:
    draft, by = get_object_or_404(Draft, pk=draft_id), request.person
    try:
        match request.POST.get("do"):
            case "check":
                checking.request_check(draft, by=by)
            case "require":
                writing.require_what_the_bots_kept(draft, by=by)
                checking.request_check(draft, by=by)
            case "publish":
                assess = "for_assessment" in request.POST
                number = writing.publish(draft, for_assessment=assess, by=by).number
                messages.success(request, f"Version {number} is in your organisation’s drills.")
            case "withdraw" | "offer" as action:
                writing.set_withdrawn(draft, action == "withdraw", by=by)
            case "discard":
                writing.discard(draft, by=by)
                messages.success(request, f"The draft “{draft.title}” has been deleted.")
                return redirect("author:home")
            case _:
                raise ValidationError("That is not something that can be done to a drill.")
    except ValidationError as refusal:
        messages.error(request, refusal.messages[0])
    except writing.OvertakenError:
        messages.error(request, "Someone has just changed this drill. Check it again.")
    return redirect("author:check", draft_id)
