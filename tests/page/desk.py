"""Does what the extension's window does with a page, so that these tests need no daemon."""

from contextlib import contextmanager

SECRET = "Meet me at the north gate"
COVER = "I can't believe it rained again today, but the soup was worth it. Wasn't it?"

_SHARED_TABS = {}


class Desk:
    """A window of the extension that takes boxes from real clicks and inserts covers into them.

    Like the real one, it is in front while it inserts, so the page does not have the focus.
    """

    def __init__(self, browser):
        self.browser = browser
        self.window = browser.bare_window
        self.task = None

    def _receive(self, gesture):
        self.window.run(
            """const { onTask } = await import("/tab/index.js");
            window.task = null;
            window.stopWaiting = onTask((task) => { window.task = task; });"""
        )
        try:
            gesture()
            self.task = self.window.wait("window.task")
        finally:
            self.window.run("stopWaiting();")
        return self.task

    def right_click(self, page, target, item="hide", **options):
        """Choose an item of the menu. Returns the task that a window is given."""
        return self._receive(lambda: self.browser.menu(page, target, item, **options))

    def shortcut(self, page, item="hide"):
        return self._receive(lambda: self.browser.shortcut(page, item))

    def show(self, html, target="#box"):
        """A page with this content, and the cursor in `target`. Follow with `read_again`.

        All tests share its tab, in which the user has already used Shimer. That saves a new page
        and a gesture, so it is for tests that are about neither.
        """
        if self.browser not in _SHARED_TABS:
            page = self.browser.keep(self.browser.open("", "shared.test"))
            _SHARED_TABS[self.browser] = page, self.shortcut(page), page.get("Object.keys(window)")
        page, self.task, names = _SHARED_TABS[self.browser]
        page.run(
            """for (const name of Object.keys(window)) {
              if (!args[2].includes(name)) delete window[name];
            }
            getSelection().removeAllRanges();
            document.body.replaceChildren(new Range().createContextualFragment(args[0]));
            document.querySelector(args[1])?.focus();""",
            html,
            target,
            names,
        )
        self.window.run(
            "await chrome.tabs.update(args[0], { active: true });", self.task["source"]["tabId"]
        )
        return page

    def choose_box(self, html, target="#box"):
        """Like `show`, and the box is then chosen for hiding. Returns the page."""
        page = self.show(html, target)
        self.read_again()
        return page

    def read_again(self, item="hide"):
        """The task that the last gesture would give now, without the time that a gesture takes."""
        read = 'await (await import("/tab/task.js")).readTask(...args)'
        self.task = self.window.get(read, item, self.task["source"])
        return self.task

    @contextmanager
    def late_access(self, shut):
        """The next injections miss the frames for which `shut` holds, as Chromium's can."""
        self.window.run(
            f"""const inject = window.inject = chrome.scripting.executeScript;
            let late = 2;
            chrome.scripting.executeScript = async (injection) => {{
              const frames = await inject(injection);
              const open = frames.filter(({{ frameId }}) => !({shut}));
              return open.length < frames.length && late-- > 0 ? open : frames;
            }};"""
        )
        try:
            yield
        finally:
            self.window.run("chrome.scripting.executeScript = window.inject;")

    @contextmanager
    def short_waits(self):
        """The page code gives up on a box ten times sooner. For boxes that will never catch up."""
        in_page = """const { inject } = await import("/tab/inject.js");
            await inject({ tabId: args[0] }, () => { %s });"""
        tab = self.task["source"]["tabId"]
        hurry = "const now = performance.now.bind(performance); performance.now = () => 10 * now();"
        self.window.run(in_page % hurry, tab)
        try:
            yield
        finally:
            self.window.run(in_page % "delete performance.now;", tab)

    def allow_frames(self):
        """Ask for the task's blocked frames from a real click, and agree. Returns the new task."""
        self.window.run(
            """const { allowFrames } = await import("/tab/index.js");
            window.task = null;
            const button = Object.assign(document.createElement("button"), { innerText: "Allow" });
            button.onclick = async () => { window.task = await allowFrames(args[0]); };
            document.body.replaceChildren(button);""",
            self.task,
        )
        self.browser.allow(self.window, "button")
        self.task = self.window.wait("window.task")
        return self.task

    def insert(self, cover=COVER, secret=SECRET, task=None, **options):
        task = task or self.task
        assert task["box"], task
        self.window.front()
        return self.window.get(
            'await (await import("/tab/index.js")).insert(...args)',
            task["box"],
            cover,
            {"secret": secret, **options},
        )

    def outcome(self, *args, **options):
        return self.insert(*args, **options)["outcome"]


def offered_text(window):
    """The secret, or the text to search, that the real window was given."""
    window.wait("document.querySelector('main textarea')")
    return window.get("document.querySelector('main textarea').value")
