"""The engine with a memory, which many tests lean on, gives what the real one gives."""

import random

import numpy as np
import pytest

from shimer.errors import ModelError


def test_any_mixture_of_known_and_new_rows_is_the_real_engines(portable, remembering):
    def walk(model):
        chance, rows = random.Random(0), []
        for _ in range(12):
            rows.append(model.start([464, chance.choice([3290, 3797])]))
            paths = [chance.choices([257, 318], k=chance.randint(1, 4)) for _ in range(2)]
            if chance.random() < 0.5:
                rows += list(model.branch(paths))
            rows += list(model.append(paths[0]))
            model.rewind(chance.randint(0, len(paths[0])))
            rows += list(model.append(paths[1]))
            if chance.random() < 0.2:
                model.forget()
        return np.stack(rows)

    expected = walk(portable)
    assert np.array_equal(walk(remembering), expected)
    assert np.array_equal(walk(remembering), expected)
    remembering.forget()
    with pytest.raises(ModelError):
        remembering.append([257])


def test_a_long_known_beginning_leads_to_the_real_engines_rows(portable, remembering):
    known = random.Random(1).choices(range(256, 2000), k=40)
    remembering.start([464])
    remembering.append(known)
    rows = []
    for model in (portable, remembering):
        model.forget()
        model.start([464])
        rows.append(model.append([*known, 257, 318]))
    assert np.array_equal(*rows)
