"""Socket routes. config/asgi.py checks the origin and sets `scope["user"]` before these."""

from typing import Any

websocket_urlpatterns: list[Any] = []
