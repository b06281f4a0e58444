"""Tells every socket on a drill of a turn that has been committed."""

import logging
from collections.abc import Mapping
from uuid import UUID

from channels.layers import get_channel_layer

from apps.drills.bulletins import Bulletin

logger = logging.getLogger(__name__)


def group(drill_id: UUID, audience: str) -> str:
    return f"drill.{drill_id.hex}.to.{audience}"


async def publish(drill_id: UUID, news: Mapping[str, Bulletin], sender: str = "") -> None:
    layer = get_channel_layer()
    assert layer is not None
    try:
        for audience, bulletin in news.items():
            message = {"type": "drill.news", "from": sender, "bulletin": vars(bulletin)}
            await layer.group_send(group(drill_id, audience), message)
    except Exception:
        # The turn stands. Each socket will find it in the log at its next heartbeat.
        logger.exception("Could not broadcast a turn of drill %s", drill_id)
