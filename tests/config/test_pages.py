"""The error page and the health check. tests/routes has what holds for every page."""

from channels.layers import get_channel_layer
from django.template.loader import render_to_string


def test_the_error_page_needs_no_request():
    assert "Something failed at our end" in render_to_string("500.html")


def test_health_names_the_part_that_does_not_answer(db, client, monkeypatch):
    async def refuse(*_):
        raise ConnectionError

    monkeypatch.setattr(type(get_channel_layer()), "group_send", refuse, raising=False)
    reply = client.get("/healthz")
    assert (reply.status_code, reply.json()) == (503, {"database": True, "channel_layer": False})
