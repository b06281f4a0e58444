"""Socket routes. config/asgi.py checks the origin and sets `scope["user"]` before these."""

from typing import Any
from uuid import UUID

from django.urls import path

from apps.drills.consumers import SeatConsumer

_seat: Any = SeatConsumer.as_asgi()
websocket_urlpatterns = [path("ws/drills/<uuid:drill_id>/", _seat)]


def socket_path(drill_id: UUID) -> str:
    return f"/ws/drills/{drill_id}/"
