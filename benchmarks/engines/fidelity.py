"""How far an engine's predictions lie from another's, and from GPT-2 as it was published."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from safetensors import safe_open

from shimer import Model
from shimerd.models import CATALOGUE
from shimerd.models.hub import download

Rows = NDArray[np.floating[Any]]

_CACHE = Path(__file__).resolve().parents[2] / ".cache" / "gpt2-f32"

TEXT = (
    "We finally got the allotment in March, after three years on the waiting list. It had been "
    "left to the brambles, and the shed leaned so badly that the door would only open halfway. My "
    "neighbour, who has had her plot since 1987, told me not to dig it all at once. Of course I "
    "ignored her, and spent the next week unable to put on my own socks.\n"
    "Has anyone else had trouble with the number 14 bus lately? It was twenty minutes late again "
    "this morning, and then two came together. I've written to the council twice but all I get "
    "back is a form letter. Honestly, I'd walk if it weren't for the hill.\n"
    "The soup was excellent and the bread was still warm, but we waited nearly an hour for the "
    "main course. When it came, the fish was dry. The staff were kind about it and took it off "
    "the bill, so I would give them another chance on a quieter night.\n"
    "Running late, sorry! Can you pick up milk and something for tea? I should be home by seven "
    "unless the meeting drags on. Tell Sam that his boots are in the back of the car.\n"
    "The bridge was built between 1846 and 1850 to carry the railway across the river. Its "
    "engineers chose wrought iron because the navy insisted that tall ships be able to pass "
    "underneath. A fire damaged it in the following century, and it was rebuilt with steel arches "
    "and a second deck for road traffic.\n"
    "I don't think the new manager is the problem. We've had no money for two seasons, half the "
    "squad is injured, and we still only lost by one goal on Saturday. Give him until Christmas "
    "and see where we are."
)


def logits_along(model: Model, tokens: Sequence[int]) -> Rows:
    """One row after each token."""
    return np.vstack([model.start(tokens[:1]), model.append(tokens[1:])])


def mean_kl(truth: Rows, estimate: Rows) -> float:
    """The Kullback-Leibler divergence in nats, over the whole vocabulary, averaged over rows."""
    pairs = zip(map(_log_softmax, truth), map(_log_softmax, estimate), strict=True)
    return float(np.mean([np.exp(p) @ (p - q) for p, q in pairs]))


def published_gpt2_logits(tokens: Sequence[int]) -> Rows:
    """GPT-2 from its float32 weights, sharing no code with either engine. Fetches 548 MB once."""
    part = next(part for part in CATALOGUE["gpt2"].parts if part.source.endswith(".safetensors"))
    _CACHE.mkdir(parents=True, exist_ok=True)
    download(part, path := _CACHE / "model.safetensors", lambda progress: None)

    with safe_open(path, "numpy") as file:
        weight = file.get_tensor

        def norm(x: Rows, name: str) -> Any:
            x = (x - x.mean(1, keepdims=True)) / np.sqrt(x.var(1, keepdims=True) + 1e-5)
            return x * weight(f"{name}.weight") + weight(f"{name}.bias")

        def linear(x: Rows, name: str) -> Any:
            return x @ weight(f"{name}.weight") + weight(f"{name}.bias")

        count = len(tokens)
        x = weight("wte.weight")[list(tokens)] + weight("wpe.weight")[:count]
        for layer in (f"h.{index}" for index in range(12)):
            qkv = linear(norm(x, f"{layer}.ln_1"), f"{layer}.attn.c_attn")
            q, k, v = qkv.reshape(count, 3, 12, 64).transpose(1, 2, 0, 3)
            scores = np.where(np.tri(count, dtype=bool), q @ k.transpose(0, 2, 1) / 8, -np.inf)
            mixed = np.exp(_log_softmax(scores)).astype(np.float32) @ v
            x = x + linear(np.hstack(list(mixed)), f"{layer}.attn.c_proj")
            h = linear(norm(x, f"{layer}.ln_2"), f"{layer}.mlp.c_fc")
            h = h / 2 * (1 + np.tanh((2 / np.pi) ** 0.5 * (h + 0.044715 * h * h * h)))
            x = x + linear(h, f"{layer}.mlp.c_proj")
        return np.asarray(norm(x, "ln_f") @ weight("wte.weight").T)


def _log_softmax(x: Rows) -> Rows:
    shifted = x.astype(np.float64) - x.max(-1, keepdims=True)
    return np.asarray(shifted - np.log(np.exp(shifted).sum(-1, keepdims=True)))
