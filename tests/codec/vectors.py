"""The golden posts of format 1.

`python -m tests.codec.vectors` writes the cases that the file lacks. It never rewrites one: those
stand for posts already published.
"""

import json
from pathlib import Path

from shimer import SITES, STYLES, Contact, Profile, Style, decoy, hide
from shimer.compress import compress
from shimer.progress import ignore
from shimerd.engines import open_engine
from tests.support.models import gpt2, smollm2

FILE = Path(__file__).parents[1] / "vectors" / "posts.json"
KEY = bytes(range(32))
CASES = json.loads(FILE.read_bytes())["cases"] if FILE.exists() else {}

_RUSSIAN = [
    "Сегодня наконец выглянуло солнце, и мы весь день гуляли по парку.",
    "Купила на рынке яблоки и испекла пирог. Получилось очень вкусно!",
    "Почему автобус всегда опаздывает именно тогда, когда я спешу?",
]
_LONG = (
    "The printers will not take the job, so we are doing it ourselves on Thursday. Bring the long "
    "stapler and as much paper as you can carry, and come in by the yard, not the street door."
)
_WANTED = {
    "post": {"secret": "Meet me at the old bridge at nine."},
    "second post": {"secret": "ok, c u there"},
    "reply": {"secret": "I got home safe, don't worry.", "style": "reply"},
    "review": {"secret": "The key is under the blue pot.", "style": "review"},
    "lead": {"secret": "Leave tonight.", "lead": "Couldn't sleep, so I read for 2 hours and"},
    "lowercase lead": {"secret": "Not this week.", "lead": "ok so"},
    "accented lead": {"secret": "Yes.", "lead": "Our café in Zürich"},
    "plain bytes": {"secret": "\U0001faa9\u200d\U00013000"},
    "several lines": {"secret": " Two lines,\nand 明天见 "},
    "settings": {"secret": "Call me.", "top_k": 100, "temperature": 0.9},
    "thread": {"secret": _LONG, "site": "x"},
    "second thread": {
        "secret": _LONG.replace("Thursday", "Friday at Katarzyna's flat, number 214b, after 7.45"),
        "site": "x",
    },
    "llama architecture": {"secret": "See you at noon.", "model": "smollm2"},
    "custom style": {"secret": "Жду.", "model": "smollm2", "samples": _RUSSIAN},
    "decoy": {"secret": None},
}


def contact_of(case):
    style = Style("custom", case["prompt"]) if "prompt" in case else STYLES[case["style"]]
    settings = {name: case[name] for name in ("top_k", "temperature") if name in case}
    return Contact("Ada", KEY, Profile(case["model"], "portable", style, **settings))


def _make(wanted):
    case = {"style": "post", **wanted}
    file = smollm2() if "model" in wanted else gpt2()
    case["model"] = file.sha256
    if samples := case.pop("samples", None):
        case |= {"style": "custom", "prompt": Style.from_samples("custom", samples).prompt}
    contact, engine = contact_of(case), open_engine("portable", file)
    profile = contact.profile
    case |= {"top_k": profile.top_k, "temperature": profile.temperature}
    case["profile_digest"] = profile.digest().hex()
    if case["secret"] is None:
        return case | {"posts": [decoy(engine, profile)]}
    case["compressed"] = compress(engine, case["secret"], ignore).hex()
    options = {"limit": SITES.get(case.get("site")), "lead": case.get("lead", "")}
    return case | {"posts": hide(engine, contact, case["secret"], **options)}


if __name__ == "__main__":
    cases = {name: CASES.get(name) or _make(wanted) for name, wanted in _WANTED.items()}
    document = {"format": 1, "engine": "portable", "key": KEY.hex(), "cases": cases}
    FILE.write_text(json.dumps(document, indent=2, ensure_ascii=False) + "\n", "utf-8")
