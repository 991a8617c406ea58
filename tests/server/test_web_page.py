"""A page in a real browser gets from the daemon what it would get from a closed port."""

import pytest

from tests.support.daemon import running

OPEN = """return await new Promise((resolve) => {
    const socket = new WebSocket(args[0]);
    socket.onmessage = ({ data }) => resolve({ heard: JSON.parse(data).type });
    socket.onclose = ({ code, reason }) => resolve({ code, reason });
});"""

FETCH = """try {
    await fetch(args[0], { mode: args[1], cache: "no-store" });
    return "answered";
} catch {
    return "failed";
}"""


@pytest.fixture
def daemon(tmp_path, no_models):
    """Not the folder's shared one, which starts slowly, since the browsers run in other workers."""
    with running(tmp_path, env=no_models, options=["--log-level", "debug"]) as daemon:
        yield daemon
    assert "ERROR" not in daemon.output()


def test_a_web_page_gets_nothing_where_the_extension_gets_a_challenge(browser, daemon):
    url, plain = (f"{scheme}://127.0.0.1:{daemon.port}/" for scheme in ("ws", "http"))
    assert browser.control.run(FETCH, plain, "cors") == "answered"
    assert browser.control.run(OPEN, url) == {"heard": "challenge"}

    page = browser.open("<p>An ordinary page")
    # From a loopback origin, no rule of the browser's own stands between page and daemon.
    page.go(f"http://127.0.0.1:{browser.site.port}/{page.get('location.pathname')[1:]}")
    page.wait("location.hostname === '127.0.0.1'")
    refusals = daemon.output().count("Refused a request")
    assert page.run(OPEN, url) == {"code": 1006, "reason": ""}
    assert [page.run(FETCH, plain, mode) for mode in ("cors", "no-cors")] == ["failed"] * 2
    assert daemon.output().count("Refused a request") >= refusals + 3
