"""The baseline: the least that a consumer could do with a command, on the very same stack."""

import json
from typing import Any

from channels.routing import ProtocolTypeRouter
from django.db import transaction
from django.urls import path

# Imported first, because it sets Django up.
from config.asgi import pages  # isort: skip
from apps.accounts.queries import person_for
from apps.drills.models import Progress, Receipt
from apps.drills.routing import websocket_urlpatterns
from apps.drills.threads import Consumer, in_thread
from config.sockets import guarded


class BareConsumer(Consumer):
    """Locks one row, inserts one, and broadcasts a few bytes."""

    async def connect(self) -> None:
        self.drill_id = self.scope["url_route"]["kwargs"]["drill_id"]
        self.group = f"bare.{self.drill_id.hex}"
        user: Any = self.scope["user"]
        self.person = await in_thread(lambda: person_for(user))
        await self.channel_layer.group_add(self.group, self.channel_name)
        await self.accept()
        await self.send(json.dumps({"type": "hello", "events": []}))

    async def disconnect(self, code: int) -> None:
        await self.channel_layer.group_discard(self.group, self.channel_name)

    async def receive(self, text_data: str | None = None, bytes_data: bytes | None = None) -> None:
        client_id = json.loads(text_data or "")["id"]
        await in_thread(lambda: self._store(client_id))
        frame = json.dumps({"type": "update", "events": [{"kind": "said"}]})
        await self.channel_layer.group_send(self.group, {"type": "bare.news", "frame": frame})
        await self.send(json.dumps({"type": "ack", "id": client_id}))

    async def bare_news(self, message: dict[str, Any]) -> None:
        await self.send(message["frame"])

    def _store(self, client_id: str) -> None:
        with transaction.atomic():
            Progress._base_manager.select_for_update().values_list("pk").get(pk=self.drill_id)
            Receipt(drill_id=self.drill_id, person=self.person, client_id=client_id).save()


_bare: Any = BareConsumer.as_asgi()
_routes = [*websocket_urlpatterns, path("ws/bare/<uuid:drill_id>/", _bare)]
application = ProtocolTypeRouter({"http": pages, "websocket": guarded(_routes)})
