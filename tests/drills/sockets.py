"""A console without a browser, on the real application, and a wall clock that tests wind on."""

import json
from contextvars import copy_context
from datetime import timedelta
from itertools import count

from channels.db import database_sync_to_async
from channels.testing import WebsocketCommunicator

from config.asgi import application

PATIENCE = 30
_ids = count(1)


async def db(work, *args, **kwargs):
    """Call something that queries, from an async test."""
    return await database_sync_to_async(copy_context().run)(work, *args, **kwargs)


async def side_by_side(work, *args):
    """As `db`, but on a thread and a connection of its own, so that two can race."""
    return await database_sync_to_async(copy_context().run, thread_sensitive=False)(work, *args)


class Wall:
    def __init__(self, now):
        self.now = now

    def wind(self, seconds):
        self.now += timedelta(seconds=seconds)


class Console:
    def __init__(self, drill, cookie, origin=b"http://localhost", tail=""):
        self.drill = drill
        headers = [(b"origin", origin), (b"cookie", cookie)]
        self.socket = WebsocketCommunicator(application, f"/ws/drills/{drill.pk}/{tail}", headers)
        self.frames, self.events = [], []
        self.is_open = False

    async def open(self):
        self.is_open, _ = await self.socket.connect(timeout=PATIENCE)
        if self.is_open:
            self.hello = await self.receive()
        else:
            await self.socket.disconnect(timeout=PATIENCE)
        return self

    async def close(self):
        if self.is_open:
            self.is_open = False
            await self.socket.disconnect(timeout=PATIENCE)

    async def receive(self):
        output = await self.socket.receive_output(PATIENCE)
        if output["type"] == "websocket.close":
            return {"type": "closed", "code": output["code"], "reason": output.get("reason")}
        frame = json.loads(output["text"])
        self.frames.append(frame)
        if "view" in frame:
            self.view, self.clock, self.coach = frame["view"], frame["clock"], frame["coach"]
            self.room = frame["room"]
            self.events += frame["events"]
        return frame

    async def answer(self):
        while (frame := await self.receive())["type"] == "update":
            pass
        return frame

    async def send(self, kind, /, **more):
        """The ack or the refusal."""
        message = {"type": kind, "id": f"m{next(_ids)}", **more}
        await self.socket.send_json_to(message)
        answer = await self.answer()
        assert answer["id"] == message["id"]
        return answer

    async def ok(self, kind, /, **more):
        answer = await self.send(kind, **more)
        assert answer["type"] == "ack", answer

    async def refusal(self, kind, /, **more):
        answer = await self.send(kind, **more)
        assert answer["type"] == "refused", answer
        return answer["reason"]

    def seat(self, key):
        return next(seat for seat in self.room["seats"] if seat["id"] == key)

    async def do(self, action, **values):
        await self.ok("command", do=action, values=values)

    async def sync(self):
        """Take a turn, asking for no event twice, though some may still be on their way."""
        await self.ok("sync", after=10**9)

    async def follow_coach(self, wall, until=lambda: False):
        """Do as a guided drill's coach says, but let time pass in place of signing off."""
        while not self.view["ending"] and not until():
            if self.coach and self.coach["do"] not in {None, "sign_off"}:
                await self.do(self.coach["do"], **self.coach["values"])
            else:
                await self.ok("clock", rate=32)
                wall.wind(1)
                await self.sync()
