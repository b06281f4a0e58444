from base64 import b64encode
from typing import Any
from urllib.parse import urlsplit

from cryptography.hazmat.primitives.serialization import Encoding
from django.conf import settings
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse
from django.http.request import validate_host
from django.shortcuts import redirect, render
from django.views.decorators.debug import sensitive_post_parameters

from apps.accounts.access import PersonRequest, role_required
from apps.accounts.models import Role
from apps.certificates import actions, conditions, keys, queries
from apps.certificates.actions.settings import ON_ORGANISATION
from apps.certificates.forms import KeyForm, SettingsForm
from apps.certificates.models.issuer import PICTURES


@role_required(Role.ADMINISTRATOR)
def rto(request: PersonRequest) -> HttpResponse:
    issuer = queries.issuer(request.organisation)
    if request.method == "POST":
        form = SettingsForm(request.POST, request.FILES)
        if form.is_valid():
            actions.change_settings(form.values(), by=request.person)
            messages.success(request, "Saved. Certificates already issued do not change.")
            return redirect("certificates:settings")
    else:
        named = {name: getattr(request.organisation, name) for name in ON_ORGANISATION}
        texts = ("public_address", "statement_wording", "certificate_wording")
        form = SettingsForm(initial=named | {name: getattr(issuer, name) for name in texts})
    context = {
        "form": form,
        "pictures": [(form[n], b64encode(issuer.pictures.get(n, b"")).decode()) for n in PICTURES],
        "unset": conditions.of_issuer(issuer, statement=True),
        "doubt": _doubt_about(issuer.public_address),
    }
    return render(request, "certificates/settings.html", context)


def _doubt_about(address: str) -> str:
    host = urlsplit(address).hostname
    if host in {"localhost", "127.0.0.1", "::1"}:
        return "Only this computer can open the public address, so no phone can use the QR codes."
    if host and not validate_host(f"[{host}]" if ":" in host else host, settings.ALLOWED_HOSTS):
        return f"This server does not yet answer to {host}. Set TRAINSTAFF_URL, and restart it."
    return ""


@sensitive_post_parameters()
@role_required(Role.ADMINISTRATOR)
def key(request: PersonRequest) -> HttpResponse:
    generating = "generate" in request.POST
    uploading = request.method == "POST" and not generating
    form = KeyForm(request.POST, request.FILES) if uploading else KeyForm()
    if generating or form.is_valid():
        try:
            new = keys.generate(request.organisation.name) if generating else form.key()
            actions.change_key(new, by=request.person)
        except ValidationError as refusal:
            form.add_error("bundle", refusal)
        else:
            messages.success(request, "Certificates will be signed with this key from now on.")
            return redirect("certificates:key")
    context: dict[str, Any] = {"form": form}
    if sealed := queries.issuer(request.organisation).sealed_key:
        try:
            context["key"] = keys.unseal(sealed)
            context["key"].check_dates()
        except ValidationError as fault:
            context["fault"] = fault.messages[0]
    return render(request, "certificates/key.html", context)


@role_required(Role.ADMINISTRATOR)
def public_key(request: PersonRequest) -> HttpResponse:
    try:
        certificate = keys.unseal(queries.issuer(request.organisation).sealed_key).certificate
    except ValidationError:
        raise Http404 from None
    return HttpResponse(
        certificate.public_bytes(Encoding.PEM),
        content_type="application/x-pem-file",
        headers={"Content-Disposition": f'attachment; filename="{request.organisation.slug}.pem"'},
    )
