"""A pytest plugin that deals the tests out to workers, so that costly set-up happens once.

A lane is a folder, whose tests share daemons and models, or else all that runs in Firefox.
"""

import gc

import pytest

# The two longest start at once, beside lanes that compute while the browsers wait. The short ones,
# which are not named, come last, so that the workers finish together.
_ORDER = [
    *("window", "firefox", "codec", "vault", "server", "launcher"),
    *("page", "cli", "portable", "benchmarks"),
]


def _lane(item):
    if "browser" in item.fixturenames and item.callspec.params["browser"] == "firefox":
        return "firefox"
    return item.path.parent.name


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        item.add_marker(pytest.mark.xdist_group(_lane(item)))
    ranks = {lane: rank for rank, lane in enumerate(_ORDER)}
    items.sort(key=lambda item: ranks.get(_lane(item), len(ranks)))


def pytest_collection_finish():
    # Or the garbage collector keeps walking all that the tests have imported.
    gc.freeze()
    gc.set_threshold(50_000)
