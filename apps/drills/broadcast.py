"""Tells every socket on a drill of a turn that has been committed."""

import logging
from collections.abc import Mapping
from typing import Any
from uuid import UUID

from channels.layers import get_channel_layer
from pydantic_core import from_json, to_json

from apps.drills.bulletins import Bulletin

logger = logging.getLogger(__name__)


def group(drill_id: UUID) -> str:
    return f"drill.{drill_id.hex}"


async def publish(drill_id: UUID, news: Mapping[str, Bulletin], sender: str = "") -> None:
    """As one message. Each bulletin is sealed in it, to be opened only for its own audience."""
    layer = get_channel_layer()
    assert layer is not None
    if not news:
        return
    sealed = {audience: to_json(vars(bulletin)) for audience, bulletin in news.items()}
    try:
        await layer.group_send(
            group(drill_id), {"type": "drill.news", "from": sender, "to": sealed}
        )
    except Exception as error:  # noqa: BLE001 - each layer fails in its own way
        # The turn stands. Each socket will find it in the log at its next heartbeat.
        logger.warning("Could not broadcast a turn of drill %s: %s", drill_id, error)


def unseal(message: Mapping[str, Any], audience: str) -> Bulletin | None:
    sealed = message["to"].get(audience)
    return Bulletin(**from_json(sealed)) if sealed else None
