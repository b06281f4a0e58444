"""The home page, which draws on every app."""

from django.http import HttpResponse
from django.shortcuts import render

from apps.accounts.access import PersonRequest, role_required
from apps.accounts.models import Role


@role_required(*Role)
def home(request: PersonRequest) -> HttpResponse:
    return render(request, "home.html")
