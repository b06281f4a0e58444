"""Opening the server to a classroom."""

import re
import socket
from http.cookiejar import CookieJar
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

import ifaddr
import pytest
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from config import network
from config.errors import SetupError
from tests.server import serving


def test_pages_forms_and_sockets_work_at_the_address_that_is_printed(tmp_path):
    cookies = CookieJar()
    browser = build_opener(ProxyHandler({}), HTTPCookieProcessor(cookies))

    def post(path, origin, **fields):
        token = next(cookie.value for cookie in cookies if "csrf" in cookie.name)
        body = urlencode({"csrfmiddlewaretoken": token, **fields}).encode()
        return browser.open(Request(f"{server.url}{path}", body, {"Origin": origin}))

    def open_socket(drill, origin):
        header = {"Cookie": "; ".join(f"{cookie.name}={cookie.value}" for cookie in cookies)}
        address = f"{server.url.replace('http', 'ws')}/ws/drills/{drill}/"
        return connect(address, origin=origin, additional_headers=header, proxy=None)

    with serving(tmp_path, "--host", "127.0.0.2") as server:
        assert server.url.startswith("http://127.0.0.2:")
        assert f"Others can join at {server.url}/\n" in server.log.read_text()
        assert "Cross-Origin-Opener-Policy" not in browser.open(f"{server.url}/sign-in/").headers

        sign_in = {"username": "demo-trainee", "password": server.passwords["demo-trainee"]}
        with pytest.raises(HTTPError, match="403"):
            post("/sign-in/", "http://127.0.0.3", **sign_in)
        assert post("/sign-in/", server.url, **sign_in).url == f"{server.url}/"

        console = post("/drills/start/first-trip/", server.url, seat="driver-1", mode="guided")
        drill = re.search(r"/drills/([0-9a-f-]{36})/", console.url)[1]
        with open_socket(drill, server.url) as accepted:
            assert '"hello"' in accepted.recv(30)
        with pytest.raises(InvalidStatus, match="403"):
            open_socket(drill, "http://127.0.0.3")


def test_listening_everywhere_hands_out_an_address_that_others_can_reach(monkeypatch):
    ips = ["127.0.0.1", "169.254.3.4", "192.0.2.20", ("2001:db8::20", 0, 0), ("fe80::1", 0, 2)]
    adapter = ifaddr.Adapter("wifi", "wifi", [ifaddr.IP(ip, 24, "wifi") for ip in ips])
    monkeypatch.setattr(ifaddr, "get_adapters", lambda: [adapter])
    monkeypatch.setattr(socket, "gethostname", lambda: "Depot")
    assert network.names_for("0.0.0.0") == ["192.0.2.20", "depot", "depot.local"]
    assert network.names_for("::") == ["[2001:db8::20]", "depot", "depot.local"]


def test_the_default_address_is_not_offered_to_others():
    assert not network.is_shared(network.names_for("127.0.0.1")[0])


def test_a_public_url_gives_its_host_and_origin():
    found = network.read_public_url("https://Rail.example:8443/")
    assert found == ("rail.example", "https://rail.example:8443")


@pytest.mark.parametrize("url", ["rail.example", "ftp://rail.example", "http://rail.example/a/"])
def test_a_bad_public_url_is_refused(url):
    with pytest.raises(SetupError, match="TRAINSTAFF_URL cannot be read"):
        network.read_public_url(url)
