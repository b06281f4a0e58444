"""A console without a browser, on a real socket."""

import json
import time
from uuid import uuid4

from websockets.sync.client import connect

PATIENCE = 90


def eventually(condition):
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline, "It never happened."
        time.sleep(0.1)
    return found


def talk(text):
    values = {"to": None, "phrase": "talk", "values": {"text": text}}
    return {"type": "command", "do": "say", "values": values}


class Player:
    def __init__(self, url, drill, seat):
        self.socket = connect(
            f"{url.replace('http', 'ws')}/ws/drills/{drill.id}/",
            origin=url,
            additional_headers={"Cookie": drill.cookies[seat]},
            proxy=None,
            open_timeout=PATIENCE,
            ping_interval=None,
            max_queue=None,
        )
        self.events, self.answers = [], {}

    def __enter__(self):
        self.socket = self.socket.__enter__()
        assert self.receive()["type"] == "hello"
        return self

    def __exit__(self, *_):
        self.socket.close()

    def receive(self):
        frame = json.loads(self.socket.recv(PATIENCE))
        if frame["type"] in {"ack", "refused"}:
            self.answers[frame["id"]] = frame
        elif "view" in frame:
            self.view, self.clock, self.room = frame["view"], frame["clock"], frame["room"]
            # The answer to a sync may repeat what a broadcast has just brought.
            known = len(self.events)
            self.events += [event for event in frame["events"] if event["n"] > known]
            assert [event["n"] for event in self.events] == list(range(1, len(self.events) + 1))
        return frame

    def until(self, condition):
        while not condition():
            self.receive()

    def send(self, message):
        message = {"id": uuid4().hex, **message}
        self.socket.send(json.dumps(message))
        return message["id"]

    def answer(self, client_id):
        self.until(lambda: client_id in self.answers)
        return self.answers.pop(client_id)

    def ok(self, message):
        answer = self.answer(self.send(message))
        assert answer["type"] == "ack", answer

    def sync(self):
        self.ok({"type": "sync", "after": len(self.events)})

    def times_heard(self, words):
        return sum(words in event["text"] for event in self.events)

    def hear(self, words):
        self.until(lambda: self.times_heard(words))
