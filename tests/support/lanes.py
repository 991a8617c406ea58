"""A pytest plugin that deals the tests out to workers, so that costly set-up happens once.

A lane is a folder, whose tests share daemons and models, or else all that runs in Firefox.
"""

import pytest

# Longest first, so that the workers finish together. The rest are short.
_ORDER = ["window", "firefox", "emulated", "page", "codec", "vault", "server", "cli", "launcher"]


def _lane(item):
    if mark := item.get_closest_marker("xdist_group"):
        return mark.args[0]
    if "browser" in item.fixturenames and item.callspec.params["browser"] == "firefox":
        return "firefox"
    return item.path.parent.name


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        item.add_marker(pytest.mark.xdist_group(_lane(item)))
    ranks = {lane: rank for rank, lane in enumerate(_ORDER)}
    items.sort(key=lambda item: ranks.get(_lane(item), len(ranks)))
