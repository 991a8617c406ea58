"""Repeatable chance for tests and their daemons, so that a test meets the same posts in every run.

A *scene* is a test, or the set-up of a fixture that tests share. What is drawn in one scene does
not depend on the scenes before it. Nonces and pairing codes stay random, since no outcome depends
on them.
"""

import os
import random
import sys
import threading
from datetime import date, datetime

import shimer
from shimer.envelope.letter import Letter
from shimer.finding import opening
from shimer.keys import chain
from shimer.keys.chain import day_in, today_in_utc, week_of
from shimer.legacy import header
from shimer.quick import heads
from shimerd.service.core import Service
from shimerd.service.warming import Warming

_SEEDED = ("shimer.", "shimerd.service.", "shimerd.contacts.")
# These choose a cover's words. They begin alike in every scene, so that the many tests which hide
# the same secret get the same cover, whose logits are remembered. Keys differ from scene to scene.
_WORDING = (
    "shimer.carriers.",
    "shimer.coder",
    "shimer.legacy.",
    "shimer.quick.",
    "shimer.sampling.",
    "shimer.writing.",
)
# Quick's openings must differ, since a daemon that tests share gives out none of them twice.
_OPENINGS = heads.__name__
# The salts of passphrases begin alike too, so that `derivations.py` has met most of them before.
_SALTING = "shimerd.vault.envelope", "from_passphrase"
_PASSED_OVER = ("random", "secrets", __name__)
_SEALED_DAY = date(2026, 1, 2)
_SEALED_WEEKDAY = 4
# The links of an old or an agreed key begin in this week, and so do those of the sample invites.
_FIXED_WEEK = chain.Chain.of_key(bytes(32)).week
_DAY_OF_FIXED_KEYS = day_in(_FIXED_WEEK, _SEALED_WEEKDAY)
_real_bytes = os.urandom

# The library is loaded whole, or a module that a test happened to load would keep its patches.
for _name in shimer.__all__:
    getattr(shimer, _name)


class Dice:
    """A stand-in for `os.urandom`, with a stream for each module that draws.

    `scene_file` names the present scene. This process is the `number`th begun in `first_scene`.
    """

    def __init__(self, scene_file, first_scene, number):
        self._scene_file, self._birth = scene_file, (first_scene, number)
        self._scene, self._streams = None, {}
        self.aside = threading.local()

    def __call__(self, count):
        frame = sys._getframe()
        while frame.f_back and frame.f_globals.get("__name__") in _PASSED_OVER:
            frame = frame.f_back
        module = frame.f_globals.get("__name__", "")
        if frame.f_back and frame.f_back.f_globals.get("__name__") == _OPENINGS:
            module = _OPENINGS
        if not (module.startswith(_SEEDED) or (module, frame.f_code.co_name) == _SALTING):
            return _real_bytes(count)
        return (getattr(self.aside, "stream", None) or self._stream(module)).randbytes(count)

    def _stream(self, module):
        if (scene := self._scene_file.read_text("utf-8")) != self._scene:
            self._scene, self._streams = scene, {}
        if module not in self._streams:
            first_scene, number = self._birth
            if module.startswith(_WORDING) and module != _OPENINGS:
                seed = module, number if scene == first_scene else 0
            elif module == _SALTING[0] and scene == first_scene and scene.startswith("test_"):
                seed = module, number
            else:
                seed = module, self._birth, scene
            self._streams[module] = random.Random(repr(seed))
        return self._streams[module]


def draw_from(dice, put=setattr):
    """`put` may be a `MonkeyPatch`'s `setattr`."""
    put(os, "urandom", dice)
    put(random, "_urandom", dice)


def seed(dice, put=setattr):
    """Make this process draw from `dice`, and write posts of one day."""
    draw_from(dice, put)
    _seal_one_day(put)
    _seal_one_weekday(put)
    warm = Service.warm

    # Warming up runs beside the first requests, and must not take their draws.
    def warm_aside(*arguments, **options):
        dice.aside.stream = random.Random(0)
        try:
            return warm(*arguments, **options)
        finally:
            dice.aside.stream = None

    put(Service, "warm", warm_aside)


def stop_working_ahead():
    """How far a daemon gets before the next pick is a race, and it draws as it goes."""
    shimer.Draft.prepare = lambda *_, **__: False
    Warming.find_heads = lambda *_: None
    # Most tests write to few of their contacts, and the others' prompts would be slow to prepare.
    Warming.use_spare_time = lambda *_: None


def _seal_one_day(put):
    """The day in a post changes all its words. So one day is sealed, and is read as today."""
    real_header = header.Header

    class OneDay(date):
        @classmethod
        def today(cls):
            return _SEALED_DAY

    def read(kind="secret", day=None, own=None):
        return real_header(kind, date.today() if day == _SEALED_DAY else day, own)

    put(header, "date", OneDay)
    put(header, "Header", read)


def _seal_one_weekday(put):
    """The same for format 3, whose posts hold only the day of the week.

    Keys that began in a fixed week are hashed on to other keys every week, so their posts are
    written in one fixed week too. Nothing is sealed while a test has a clock of its own.
    """
    real_init = Letter.__init__

    def sealed_days():
        """For keys made by the clock, and for those of the fixed week."""
        if chain.datetime is not datetime:
            return ()
        return day_in(week_of(today_in_utc()), _SEALED_WEEKDAY), _DAY_OF_FIXED_KEYS

    def init(letter, links, *arguments, today=None, **options):
        if today in (None, today_in_utc()) and (sealed := sealed_days()):
            today = sealed[links.week == _FIXED_WEEK]
        real_init(letter, links, *arguments, today=today, **options)

    def read(week, weekday):
        return today_in_utc() if (day := day_in(week, weekday)) in sealed_days() else day

    put(Letter, "__init__", init)
    put(opening, "day_in", read)
