"""The keys of a US keyboard, as the DevTools protocol describes them."""

import string

MODIFIERS = {"Alt": 1, "Control": 2, "Meta": 4, "Shift": 8}

# Each row has a key's place, its virtual key code, and the names that it goes by.
_ROWS = [
    *((f"Key{it}", ord(it), [it.lower(), it]) for it in string.ascii_uppercase),
    *((f"Digit{it}", 48 + it, [str(it), sign]) for it, sign in enumerate(")!@#$%^&*(")),
    *((f"Arrow{it}", code, []) for code, it in enumerate(["Left", "Up", "Right", "Down"], 37)),
    *((it, code, []) for code, it in enumerate(["PageUp", "PageDown", "End", "Home"], 33)),
    *((f"{it}Left", code, [it]) for code, it in enumerate(["Shift", "Control", "Alt"], 16)),
    ("MetaLeft", 91, ["Meta"]),
    ("Backspace", 8, []),
    ("Tab", 9, []),
    ("Enter", 13, []),
    ("Pause", 19, []),
    ("Escape", 27, []),
    ("Space", 32, " "),
    ("Delete", 46, []),
    ("Semicolon", 186, ";:"),
    ("Equal", 187, "=+"),
    ("Comma", 188, ",<"),
    ("Minus", 189, "-_"),
    ("Period", 190, ".>"),
    ("Slash", 191, "/?"),
    ("Backquote", 192, "`~"),
    ("BracketLeft", 219, "[{"),
    ("Backslash", 220, "\\|"),
    ("BracketRight", 221, "]}"),
    ("Quote", 222, "'\""),
]
KEYS = {
    name: {"key": name, "code": place, "windowsVirtualKeyCode": code}
    for place, code, names in _ROWS
    for name in names or [place]
}
KEYS |= {"Space": KEYS[" "], "\n": KEYS["Enter"]}


def key_events(names):
    """The events of pressing these keys in turn, and letting go of them from the last."""
    held = 0
    for name in names:
        key = KEYS[name]
        held |= MODIFIERS.get(name, 0)
        text = "\r" if key["key"] == "Enter" else key["key"]
        if len(text) == 1 and held in (0, MODIFIERS["Shift"]):
            yield {"type": "keyDown", "modifiers": held, "text": text, **key}
        else:
            yield {"type": "rawKeyDown", "modifiers": held, **key}
    for name in reversed(names):
        held &= ~MODIFIERS.get(name, 0)
        yield {"type": "keyUp", "modifiers": held, **KEYS[name]}
