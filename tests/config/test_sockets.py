import pytest
from channels.generic.websocket import AsyncWebsocketConsumer
from channels.testing import WebsocketCommunicator
from django.urls import path

from config.sockets import guarded

pytestmark = pytest.mark.django_db(transaction=True)


class WhoAmI(AsyncWebsocketConsumer):
    async def connect(self):
        await self.accept()
        await self.send(str(self.scope["user"]))


@pytest.fixture
def open_socket(client_for, trainee):
    cookie = client_for(trainee).cookies.output(attrs=[], header="", sep=";").encode()
    application = guarded([path("who/", WhoAmI.as_asgi())])
    return lambda address, origin: WebsocketCommunicator(
        application, address, [(b"origin", origin), (b"cookie", cookie)]
    )


async def test_a_socket_from_our_own_page_knows_who_is_signed_in(open_socket):
    socket = open_socket("/who/", b"http://localhost:8000")
    await socket.connect(timeout=10)
    assert await socket.receive_from(timeout=10) == "tess.trainee"
    await socket.disconnect()


@pytest.mark.parametrize(
    ("address", "origin"), [("/who/", b"https://example.org"), ("/none/", b"http://localhost")]
)
async def test_another_origin_or_an_unknown_path_is_refused(open_socket, address, origin):
    socket = open_socket(address, origin)
    connected, _ = await socket.connect(timeout=10)
    assert not connected
    await socket.disconnect()
