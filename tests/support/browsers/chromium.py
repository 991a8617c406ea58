"""Drives a headed Chromium through its DevTools protocol."""

import base64
import json
import os
import shutil
import socket
from contextlib import suppress

from .devtools import DevTools, DevToolsError
from .keys import KEYS, key_events
from .waiting import wait_for

# Parts of the browser's own interface that start processes or draw, and that no test looks at.
_UNUSED = [
    "AutofillServerCommunication",
    "GlobalMediaControls",
    "InitialWebUI",
    "LensOverlay",
    "MediaRouter",
    "OptimizationGuideOnDeviceModel",
    "OptimizationHints",
    "PageContentAnnotations",
    "PreloadTopChromeWebUI",
    "SegmentationPlatform",
    "SpareRendererForSitePerProcess",
    "TabHoverCardImages",
    "Translate",
    "WebUIOmniboxAimPopup",
    "WebUIOmniboxPopup",
    "WebUIReloadButton",
]
# Checks of the browser's own use of memory.
_UNUSED += ["GwpAsanMalloc", "GwpAsanPartitionAlloc", "PartitionAllocBackupRefPtr"]

# Chromium reads commands from descriptor 3 and answers on 4.
_WITH_PIPE = ["sh", "-c", 'exec "$@" 3<&0 4>&0 </dev/null', "sh"]

# Where a control can be clicked, if it can. The page may move before the click arrives, so one
# that lands anywhere else is kept from the page.
_AIM = """async ([selector]) => {
  const control = document.querySelector(selector);
  if (!control?.checkVisibility({ visibilityProperty: true })) return null;
  if ((control.control ?? control).closest(":disabled, [aria-disabled=true]")) return null;
  const aim = () => [...control.getClientRects()]
    .map(({ left, top, right, bottom }) => ({
      x: (Math.max(left, 0) + Math.min(right, innerWidth)) / 2,
      y: (Math.max(top, 0) + Math.min(bottom, innerHeight)) / 2,
    }))
    .find(({ x, y }) => control.contains(document.elementFromPoint(x, y)));
  if (!aim()) control.scrollIntoView({ block: "center", behavior: "instant" });
  const place = aim();
  if (!place) return null;
  const watch = new AbortController();
  let [hit, astray] = [false, false];
  const guard = (event) => {
    if (!event.isTrusted || hit) return;
    astray ||= !event.composedPath().includes(control);
    hit = !astray && event.type === "click";
    if (!astray) return;
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  for (const type of ["pointerdown", "mousedown", "pointerup", "mouseup", "click"]) {
    addEventListener(type, guard, { capture: true, signal: watch.signal });
  }
  window[Symbol.for("missed")] = () => (watch.abort(), !hit);
  return place;
}"""
_MISSED = 'async () => window[Symbol.for("missed")]?.()'


class Chromium:
    # How far above the end of the context menu the extension's entry is.
    menu_depth = {"hide": 2, "reveal": 2, "revealAll": 3}  # noqa: RUF012

    def __init__(self, screen, folder, extension, proxy_port, blocked_port, cleanup):
        profile = folder / "profile"
        ours, theirs = socket.socketpair()
        cleanup.enter_context(ours)
        screen.start(
            *_WITH_PIPE,
            shutil.which("chromium") or "chromium-browser",
            *(["--no-sandbox"] if os.geteuid() == 0 else []),
            f"--user-data-dir={profile}",
            f"--load-extension={extension}",
            f"--proxy-server=127.0.0.1:{proxy_port}",
            f"--host-resolver-rules=MAP 127.0.0.1:{blocked_port} ~NOTFOUND, "
            "MAP 127.0.0.1 127.0.0.1, MAP * ~NOTFOUND",
            "--ignore-certificate-errors",
            "--remote-debugging-pipe",
            "--allow-pre-commit-input",
            "--test-type",
            "--no-first-run",
            "--no-default-browser-check",
            "--password-store=basic",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--disable-quic",
            "--disable-component-extensions-with-background-pages",
            "--disable-field-trial-config",
            "--disable-breakpad",
            "--disable-smooth-scrolling",
            "--disable-gpu",
            "--disable-software-rasterizer",
            "--in-process-gpu",
            "--enable-features=NetworkServiceInProcess2",
            "--disable-dev-shm-usage",
            "--process-per-site",
            "--use-fake-device-for-media-stream",
            "--use-fake-ui-for-media-stream",
            f"--use-file-for-fake-video-capture={folder / 'camera.y4m'}",
            "--force-prefers-reduced-motion",
            "--animation-duration-scale=0",
            f"--disable-features={','.join(_UNUSED)}",
            "about:blank",
            stdin=theirs,
        )
        theirs.close()
        self._call = DevTools(ours).call
        self._sessions = {}

    def _targets(self, kind):
        return self._call("Target.getTargets", filter=[{"type": kind}])["targetInfos"]

    def _attach(self, target):
        return self._call("Target.attachToTarget", targetId=target, flatten=True)["sessionId"]

    def _tell(self, page, method, **params):
        if page not in self._sessions:
            self._sessions[page] = self._attach(page)
            self._tell(page, "Page.enable")
        return self._call(method, self._sessions[page], **params)

    def _input(self, page, method, events):
        """An event may close the page, which then takes no more."""
        try:
            for event in events:
                self._tell(page, f"Input.{method}", **event)
        except DevToolsError:
            if page in self.handles():
                raise

    def origin(self):
        def find():
            workers = self._targets("service_worker")
            return next((it for it in workers if it["url"].endswith("/background.js")), None)

        worker = wait_for(find, "the extension")
        # This keeps it from being stopped when idle. On starting, it empties the menu for a moment.
        self._attach(worker["targetId"])
        return worker["url"].removesuffix("/background.js")

    def new_tab(self, url):
        self._call("Target.createTarget", url=url)

    def handles(self):
        return [it["targetId"] for it in self._targets("page")]

    def url(self, page):
        """The address of the document that it holds. The browser's list runs ahead of that."""
        try:
            return self.run(page, "async () => location.href", [])
        except DevToolsError:
            return ""

    def go(self, page, url):
        def is_loaded():
            with suppress(DevToolsError):
                return self.run(page, "async () => document.readyState", []) == "complete"

        # The answer comes once the page is committed to the new document.
        answer = self._tell(page, "Page.navigate", url=url)
        assert "errorText" not in answer, answer
        wait_for(is_loaded, url)

    def _evaluate(self, page, expression, **options):
        answer = self._tell(page, "Runtime.evaluate", expression=expression, **options)
        if details := answer.get("exceptionDetails"):
            raise RuntimeError(details.get("exception", {}).get("description", details))
        return answer["result"]

    def run(self, page, function, args):
        call = f"({function})({json.dumps(args)})"
        result = self._evaluate(page, call, awaitPromise=True, returnByValue=True, userGesture=True)
        return result.get("value")

    def click(self, page, selector):
        def hits():
            if not (place := self.run(page, _AIM, [selector])):
                return False
            click = {"button": "left", "clickCount": 1, **place}
            events = [{"type": it, **click} for it in ("mousePressed", "mouseReleased")]
            self._input(page, "dispatchMouseEvent", events)
            try:
                return not self.run(page, _MISSED, [])
            except DevToolsError:  # The click has closed the page, or has led to another.
                return True

        wait_for(hits, f"a click on {selector}")

    def tap(self, page, x, y):
        start = {"type": "touchStart", "touchPoints": [{"x": x, "y": y}]}
        self._input(page, "dispatchTouchEvent", [start, {"type": "touchEnd", "touchPoints": []}])

    def choose_file(self, page, selector, path):
        control = self._evaluate(page, f"document.querySelector({json.dumps(selector)})")
        self._tell(page, "DOM.setFileInputFiles", objectId=control["objectId"], files=[str(path)])

    def type(self, page, text):
        for character in text:
            if character in KEYS:
                self._input(page, "dispatchKeyEvent", key_events([character]))
            else:
                self._input(page, "insertText", [{"text": character}])

    def press(self, page, key):
        self._input(page, "dispatchKeyEvent", key_events(key.split("+")))

    def front(self, page):
        self._tell(page, "Page.bringToFront")

    def screenshot(self, page):
        return base64.b64decode(self._tell(page, "Page.captureScreenshot")["data"])

    def set_dark(self, page, dark):
        scheme = {"name": "prefers-color-scheme", "value": "dark" if dark else "light"}
        self._tell(page, "Emulation.setEmulatedMedia", features=[scheme])

    def close(self, page):
        """It asks again, since a page that is moving to another process can miss the request."""

        def is_closed():
            with suppress(DevToolsError):  # It may have closed already.
                self._call("Target.closeTarget", targetId=page)
            return page not in self.handles()

        wait_for(is_closed, "the page to close")
