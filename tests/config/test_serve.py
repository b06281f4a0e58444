import json
import socket
from urllib.error import HTTPError
from urllib.request import Request, urlopen

import pytest
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from tests.server import manage, serving


def test_serve_starts_from_nothing_and_says_how_to_sign_in_every_time(tmp_path):
    with serving(tmp_path) as first:
        assert json.load(urlopen(f"{first.url}/healthz")) == {
            "database": True,
            "channel_layer": True,
        }
        assert urlopen(f"{first.url}/static/css/base.css").headers.get_content_type() == "text/css"
        passwords, key = first.passwords, (tmp_path / "secret-key").read_text()

    with serving(tmp_path) as second:
        printed = second.log.read_text()
        with pytest.raises(InvalidStatus, match="403"):
            connect(second.url.replace("http", "ws"), origin="https://example.org", proxy=None)
        with pytest.raises(HTTPError, match="400"):
            urlopen(Request(second.url, headers={"Host": "unlisted.invalid"}))
    assert len(passwords) == 3
    assert all(name in printed and password in printed for name, password in passwords.items())
    assert (tmp_path / "secret-key").read_text() == key
    assert (tmp_path / "secret-key").stat().st_mode & 0o777 == 0o600
    assert "Traceback" not in second.log.read_text()


def test_the_demo_can_be_left_out(tmp_path):
    with serving(tmp_path, TRAINSTAFF_DEMO="off") as server:
        assert "The demo is off" in server.log.read_text()
    assert not (tmp_path / "demo-passwords.json").exists()


def assert_refused(result, cause):
    assert result.returncode != 0
    assert cause in result.stderr
    assert "Traceback" not in result.stderr


def test_a_port_in_use_is_named(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = str(taken.getsockname()[1])
        assert_refused(manage(tmp_path, "serve", "--port", port), f"Port {port} is already in use")


def test_an_unusable_data_folder_is_named(tmp_path):
    (tmp_path / "file").touch()
    assert_refused(manage(tmp_path / "file", "migrate"), f"Cannot keep data in {tmp_path}")


def test_a_command_before_migrate_says_what_to_do(tmp_path):
    result = manage(tmp_path, "create_org", "x", "--name=X", "--timezone=UTC")
    assert_refused(result, "Run the migrate command first")
