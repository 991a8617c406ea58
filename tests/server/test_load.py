"""Eight clients at once each get their own answers, and the daemon does not grow."""

import random
from concurrent.futures import ThreadPoolExecutor

import psutil

from tests.server.wire import LONG_SECRET, paired

CLIENTS = 8
REQUESTS = 200
ALLOWED_GROWTH = 24 * 2**20


def converse(daemon, number):
    """25 requests, all but the last sent at once, with the same ids as every other client's."""
    secret = f"Gate {number}"
    plan = [
        ("hide", {"to": "Ana", "secret": secret}, "hidden"),
        *[("hide", {"to": "Ana", "secret": LONG_SECRET}, "cancelled")] * 2,
        *[("ping", {}, {})] * 5,
        *[("contacts.list", {}, "Ana")] * 5,
        *[("status", {}, "'open'")] * 5,
        *[("contacts.invite", {"name": f"Nobody {number}"}, "unknown_contact")] * 3,
        ("contacts.add", {"name": "Bo", "engine": f"steam {number}"}, f"steam {number}"),
    ]
    random.Random(number).shuffle(plan)
    with paired(daemon) as wire:
        for index, (method, params, _) in enumerate(plan):
            wire.ask(index, method, **params)
        doomed = [index for index, step in enumerate(plan) if step[2] == "cancelled"]
        for index in doomed:
            wire.ask(100 + index, "cancel", id=index)
        frames = [wire.ending() for _ in range(len(plan) + len(doomed))]
        endings = {frame["id"]: frame[frame["type"]] for frame in frames}
        for index, (_, _, expected) in enumerate(plan):
            if expected == "hidden":
                wire.ask(index, "reveal", text=endings[index]["posts"][0])
                messages = wire.ending()["result"]["messages"]
                assert [message["secret"] for message in messages] == [secret]
            elif isinstance(expected, str):
                assert expected in str(endings[index])
            else:
                assert endings[index] == expected
        assert all(endings[100 + index] == {"cancelled": True} for index in doomed)
    return len(frames) + 1


def test_eight_clients_making_mixed_requests(daemon):
    process = psutil.Process(daemon.process.pid)

    def run_round(first):
        with ThreadPoolExecutor(CLIENTS) as pool:
            numbers = range(first, first + CLIENTS)
            assert sum(pool.map(lambda number: converse(daemon, number), numbers)) == REQUESTS
        return process.memory_info().rss

    # The first round fills the caches and starts the threads.
    warm = run_round(0)
    assert run_round(CLIENTS) - warm < ALLOWED_GROWTH
