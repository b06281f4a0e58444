"""Socket routes. config/asgi.py checks the origin and sets `scope["user"]` before these."""

from typing import Any
from uuid import UUID

from django.urls import path

from apps.drills.audiences import DeskConsumer, GalleryConsumer, SeatConsumer

_SOCKETS: dict[str, Any] = {"": SeatConsumer, "desk/": DeskConsumer, "watch/": GalleryConsumer}
websocket_urlpatterns = [
    path(f"ws/drills/<uuid:drill_id>/{tail}", consumer.as_asgi())
    for tail, consumer in _SOCKETS.items()
]


def socket_path(drill_id: UUID, tail: str = "") -> str:
    return f"/ws/drills/{drill_id}/{tail}"
