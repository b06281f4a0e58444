from collections.abc import Sequence
from typing import Any

from channels.auth import AuthMiddlewareStack
from channels.routing import URLRouter
from channels.security.websocket import (
    AllowedHostsOriginValidator,
    OriginValidator,
    WebsocketDenier,
)
from django.urls import re_path


def guarded(routes: Sequence[Any]) -> OriginValidator:
    """Serve these routes to our own pages only, with the session's user in the scope."""
    # Channels raises on a path that nothing matches.
    otherwise: Any = re_path("", WebsocketDenier.as_asgi())  # type: ignore[arg-type]
    return AllowedHostsOriginValidator(AuthMiddlewareStack(URLRouter([*routes, otherwise])))
