"""The guard of loopback.py. These tests only announce events: they open no socket."""

import sys
from pathlib import Path

import pytest

from tests import loopback

pytest_plugins = ["pytester"]

EVENTS = {
    "bind": lambda host: (None, (host, 0)),
    "connect": lambda host: (None, (host, 80)),
    "sendmsg": lambda host: (None, (host, 80)),
    "sendto": lambda host: (None, (host, 80, 0, 0)),
    "getaddrinfo": lambda host: (host, 80, 0, 0, 0),
    "gethostbyaddr": lambda host: (host,),
    "gethostbyname": lambda host: (host,),
    "getnameinfo": lambda host: ((host, 80),),
}


@pytest.mark.parametrize("event", EVENTS)
def test_only_the_loopback_passes(event, monkeypatch):
    monkeypatch.setattr(loopback, "refused", [])
    for host in ("127.0.0.1", "::1", "localhost", b"localhost"):
        sys.audit(f"socket.{event}", *EVENTS[event](host))
    assert not loopback.refused
    for host in ("192.0.2.1", "2001:db8::1", "example.invalid", "0.0.0.0", "::", ""):
        with pytest.raises(RuntimeError, match=f"{event} named {host!r}"):
            sys.audit(f"socket.{event}", *EVENTS[event](host))
    loopback.refused.clear()


def test_a_refusal_that_is_caught_still_fails_its_test(pytester):
    pytester.makeconftest(Path(__file__).with_name("conftest.py").read_text(encoding="utf-8"))
    pytester.makepyfile(
        """
        import contextlib, sys

        def test_outside():
            with contextlib.suppress(Exception):
                sys.audit("socket.connect", None, ("192.0.2.1", 80))

        def test_unix_socket():
            sys.audit("socket.connect", None, "a/path")
        """
    )
    result = pytester.runpytest_inprocess()
    result.assert_outcomes(passed=1, failed=1)
    result.stdout.fnmatch_lines(["*_ test_outside _*", "socket.connect named '192.0.2.1'*"])
