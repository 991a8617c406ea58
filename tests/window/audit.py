"""Checks a screen with axe-core, as far as it shows something that has not been checked yet."""

import os
from pathlib import Path

AXE = Path(__file__).resolve().parents[2] / "node_modules" / "axe-core" / "axe.min.js"

# How each element on show is built, the outline of the headings, and the colours of each text.
_FEATURES = """
const shown = [...document.body.querySelectorAll("*")].filter((it) => it.checkVisibility());
const kind = (it) => `${it.localName}.${it.getAttribute("class")} ${it.role} ${it.type}`;
const build = (it) =>
  [kind(it.parentElement), kind(it), it.getAttributeNames(), it.textContent === ""].join();
const outline = shown.map((it) => it.localName).filter((name) => /^h\\d$/.test(name));
const grounds = (it) => {
  if (!it) return "";
  const { backgroundColor, opacity } = getComputedStyle(it);
  const isClear = backgroundColor === "rgba(0, 0, 0, 0)";
  return (opacity < 1 ? opacity : "") + (isClear ? grounds(it.parentElement) : backgroundColor);
};
const hasText = (it) => it.value || [...it.childNodes].some((node) => node.data?.trim());
const colours = (it) => `${getComputedStyle(it).color} on ${grounds(it)}`;
return [[...new Set(outline)].join(), ...new Set(shown.map(build))].map((it) => ["build", it])
  .concat([...new Set(shown.filter(hasText).map(colours))].map((it) => ["colours", it]));"""

_VIOLATIONS = """
const found = await window.axe.run({ resultTypes: ["violations"], preload: false, ...args[0] });
return found.violations.flatMap(({ id, nodes }) => nodes.map((it) => `${id}: ${it.html}`));"""
_CONTRAST = {"runOnly": ["color-contrast"]}
_ALL_ELSE = {"rules": {"color-contrast": {"enabled": False}}}

_passed = set()


def audit(window, state):
    """Screenshots go to the folder SHIMER_SHOTS, if that is set."""
    if folder := os.environ.get("SHIMER_SHOTS"):
        for theme in ("dark", "light"):
            window.set_dark(theme == "dark")
            window.screenshot(Path(folder, f"{window.browser.name}-{state}-{theme}.png"))
    # Both browsers build the same document, and axe-core is slow in Firefox.
    if window.browser.name == "firefox":
        return
    # While it connects, the gate and its heading appear only after a moment.
    window.wait("!document.querySelector('.gate')?.getAnimations().length")
    window.wait("document.documentElement.scrollWidth <= innerWidth")
    features = set(map(tuple, window.run(_FEATURES)))
    new = {kind for kind, _ in features - _passed}
    if new and not window.get("'axe' in window"):
        window.run(AXE.read_text(encoding="utf-8"))
    if "colours" in new:
        for dark, rules in ((True, _CONTRAST), (False, {} if "build" in new else _CONTRAST)):
            window.set_dark(dark)
            assert window.run(_VIOLATIONS, rules) == [], f"{state}, {dark=}"
    elif new:
        assert window.run(_VIOLATIONS, _ALL_ELSE) == [], state
    _passed.update(features)
