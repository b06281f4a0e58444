from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe
from django_scopes import scope

from apps.certificates import codes, queries, standing


@login_not_required
@require_safe
@never_cache
def verify(request: HttpRequest, code: str = "") -> HttpResponse:
    typed = code or request.GET.get("code", "")
    meant = codes.read(typed)
    organisation = queries.issuer_of(meant) if len(meant) == codes.LENGTH else None
    context: dict[str, object] = {"typed": typed[:100]}
    if organisation:
        with scope(organisation=organisation):
            certificate = queries.register().get(code=meant)
            context |= {
                "certificate": certificate,
                "records": list(certificate.records.all()),
                "standing": standing.of(certificate),
                "today": organisation.today(),
            }
    status = 404 if typed and not organisation else 200
    response = render(request, "certificates/verify.html", context, status=status)
    response["X-Robots-Tag"] = "noindex, nofollow"
    return response
