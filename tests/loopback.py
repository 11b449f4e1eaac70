"""A pytest plugin. It refuses every network address but the loopback, and fails the test.

Importing it guards the process. Dask's workers import it too, and other subprocesses, such as the
pip that fetches data, do not.
"""

import ipaddress
import sys

import pytest

# The audit events that name a host or an address, and the position of that argument.
EVENTS = {
    "socket.bind": 1,
    "socket.connect": 1,
    "socket.sendmsg": 1,
    "socket.sendto": 1,
    "socket.getaddrinfo": 0,
    "socket.gethostbyaddr": 0,
    "socket.gethostbyname": 0,
    "socket.getnameinfo": 0,
}
refused = []


def is_loopback(host):
    host = host.decode() if isinstance(host, bytes) else host
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def refuse_other_addresses(event, arguments):
    if event not in EVENTS:
        return
    host = arguments[EVENTS[event]]
    if isinstance(host, tuple):
        host = host[0]
    elif EVENTS[event] or host is None:  # The path of a Unix socket, or no address at all.
        return
    if not is_loopback(host):
        refused.append(f"{event} named {host!r}. Tests may use only the loopback, 127.0.0.1.")
        # Libraries answer an OSError by trying another address.
        raise RuntimeError(refused[-1])


sys.addaudithook(refuse_other_addresses)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """Fail the test even if the error was caught, or was raised in another thread."""
    report = yield
    if refused and not report.failed:
        report.outcome, report.longrepr = "failed", "\n".join(refused)
    refused.clear()
    return report
