"""A pytest plugin that deals the tests out to workers, so that costly set-up happens once.

A lane is all that runs in Firefox, a folder whose tests share daemons, a browser or a model, or
else one file.
"""

import gc

import pytest

_LANES = {"firefox", "window", "page", "codec", "quick", "server", "cli"}
# The longest start first, with those that compute beside those whose browsers wait. The short ones,
# which are not named, come last, so that the workers finish together.
_ORDER = [
    *("window", "firefox", "codec", "portable", "page", "launcher"),
    *("server", "cli", "quick", "benchmarks", "own", "engines", "text"),
]


def _group(item):
    folder = item.path.parent.name
    if "browser" in item.fixturenames and item.callspec.params["browser"] == "firefox":
        return "firefox"
    return "page" if "browser" in item.fixturenames and folder != "window" else folder


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        group = _group(item)
        lane = group if group in _LANES else f"{group}-{item.path.stem}"
        item.add_marker(pytest.mark.xdist_group(lane))
    ranks = {group: rank for rank, group in enumerate(_ORDER)}
    items.sort(key=lambda item: ranks.get(_group(item), len(ranks)))


def pytest_collection_finish():
    gc.freeze()  # Or the garbage collector keeps walking all that the tests have imported.
