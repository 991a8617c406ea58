"""A real browser with the extension, on a screen of its own."""

import time
from contextlib import ExitStack, contextmanager
from functools import cached_property

from shimerd.cli.extension import extension_folder
from shimerd.protocol import DEFAULT_PORT

from .chromium import Chromium
from .firefox import Firefox
from .screen import Screen
from .site import Site
from .tab import Tab
from .waiting import wait_for

DRIVERS = {"chromium": Chromium, "firefox": Firefox}
SHORTCUTS = {"hide": "alt+shift+m", "reveal": "alt+shift+u"}


@contextmanager
def launch(name, folder, extension=None, env=None):
    """Start "chromium" or "firefox" with `folder` as its home. A second time, it is a restart.

    `extension` is a folder to load in place of the checkout's, and `env` adds variables.
    """
    restart = (folder / "profile" / "started").exists()
    (folder / "profile").mkdir(parents=True, exist_ok=True)
    with ExitStack() as cleanup:
        screen, site = Screen(folder, cleanup), Site(folder, cleanup)
        screen.env.update(env or {})
        extension = extension or extension_folder()
        # The first-run window looks for a daemon at once, and must not find the developer's.
        driver = DRIVERS[name](screen, folder, extension, site.port, DEFAULT_PORT, cleanup)
        (folder / "profile" / "started").touch()
        yield Browser(name, driver, screen, site, restart)


class Browser:
    def __init__(self, name, driver, screen, site, restart):
        self.name, self.driver, self.screen, self.site = name, driver, screen, site
        self._taken = set()
        self.origin = driver.origin()
        #: The window that the extension opened on being installed. A restart need not open one.
        self.first_run = None if restart else self.next_window()
        #: A tab with the extension's rights in which none of its code runs.
        self.control = self._control_tab()
        self.control.run(
            """const { id } = await chrome.windows.getCurrent();
            const place = { state: "normal", left: 0, top: 0, width: 900, height: 850 };
            await chrome.windows.update(id, place);
            chrome.contextMenus.onClicked.addListener((it) => window.hear?.(it.menuItemId));"""
        )
        self._kept = set()

    def share(self):
        """Make ready for many tests, each of which ends with `reset`."""
        # While this stays open, the usual site's pages need no new process.
        self.open("")
        handles = self.driver.handles()
        self._kept = {it for it in handles if "/window.html" not in self.driver.url(it)}
        self._taken |= self._kept
        self.reset()

    def _control_tab(self):
        url = f"{self.origin}/styles/base.css"
        self.driver.new_tab(url)
        return self._next(lambda found: found == url, url)

    def _next(self, is_wanted, what):
        def find():
            fresh = (handle for handle in self.driver.handles() if handle not in self._taken)
            return next((handle for handle in fresh if is_wanted(self.driver.url(handle))), None)

        tab = Tab(self, wait_for(find, what))
        self._taken.add(tab.handle)
        tab.wait("document.readyState === 'complete'")
        return tab

    def _new_tab(self, url):
        self.control.run(
            """const [{ id }] = await chrome.windows.getAll({ windowTypes: ["normal"] });
            await chrome.tabs.create({ windowId: id, url: args[0] });""",
            url,
        )
        return self._next(lambda found: found == url, url)

    def next_window(self):
        """Wait for a window of the extension that has not been returned before."""
        return self._next(lambda url: "/window.html" in url, "the extension's window")

    def open(self, html, host="forum.test"):
        """Open a tab on a page with this content, under any host name."""
        return self._new_tab(self.site.serve(html, host))

    def open_window(self):
        """Open the extension's window with no task, as the toolbar button does."""
        self.control.run('await (await import("/tab/handover.js")).openWindow();')
        return self.next_window()

    @cached_property
    def bare_window(self):
        """A small window with the extension's rights and none of its code. It outlasts `reset`."""
        url = f"{self.origin}/styles/base.css"
        options = {"url": url, "type": "popup", "left": 920, "top": 0, "width": 460, "height": 300}
        with self.screen.popup("the window"):
            self.control.run("await chrome.windows.create(args[0]);", options)
        return self.keep(self._next(lambda found: found == url, url))

    def keep(self, tab):
        """Let a tab outlast `reset`."""
        self._kept.add(tab.handle)
        return tab

    def point(self, tab, target):
        """Click with the real pointer. See `Tab.locate` for targets."""
        tab.front()
        self.screen.xdotool("mousemove", *tab.locate(target), "click", 1)

    def menu(self, tab, target, item, nested=False):
        """Right-click and choose "hide", "reveal" or "revealAll". Follow with `next_window`.

        Where two items apply they are `nested` in a submenu, of which this chooses the first.
        It tries until the browser reports a choice: the menu itself is not what is tested.
        """

        def choose():
            self.control.run("window.chosen = new Promise((heard) => { window.hear = heard; });")
            tab.front()
            place = tab.locate(target)
            with self.screen.popup("the context menu"):
                self.screen.xdotool("mousemove", *place, "click", 3)
            self.screen.press(*["Up"] * self.driver.menu_depth[item])
            if nested:
                with self.screen.popup("the submenu"):
                    self.screen.press("Right")
            self.screen.press("Return")
            silence = "new Promise((end) => setTimeout(end, 20_000))"
            chosen = self.control.get(f"await Promise.race([window.chosen, {silence}])")
            return chosen or self.screen.press("Escape")

        assert wait_for(choose, "a choice from the menu") == item

    def allow(self, tab, target):
        """Click something that asks for a site, and agree in the browser's own prompt.

        Chromium asks only once for each host, so every test needs a host of its own.
        """

        def in_chromium():
            self.point(tab, target)
            tab.wait("!document.hasFocus()")
            # Allow is disabled for half a second. Keys that come too soon deny, and we ask again.
            time.sleep(1)
            self.screen.press("Tab", "space")
            tab.wait("document.hasFocus()")
            time.sleep(0.2)
            return self.allowed()

        tab.front()
        if self.name == "chromium":
            wait_for(in_chromium, "the permission")
            return
        with self.screen.popup("the permission prompt"):
            self.point(tab, target)
        wait_for(lambda: self.screen.press("alt+a") or self.allowed(), "the permission")

    def allowed(self):
        """The sites that the user has let the extension into."""
        return self.control.get("(await chrome.permissions.getAll()).origins")

    def shortcut(self, tab, item):
        """Press the keys for "hide" or "reveal". Follow with `next_window`."""
        tab.front()
        self.screen.press(SHORTCUTS[item])

    def store(self, **values):
        self.control.run("await chrome.storage.local.set(args[0]);", values)

    def stored(self, area="local"):
        return self.control.get("await chrome.storage[args[0]].get(null)", area)

    def reset(self):
        """Close all tabs and windows, and forget what the extension stored and was allowed."""
        for handle in set(self.driver.handles()) - self._kept:
            Tab(self, handle).close()
        self.control.run(
            """await chrome.storage.local.clear();
            await chrome.storage.session.clear();
            const { origins } = await chrome.permissions.getAll();
            await chrome.permissions.remove({ origins });"""
        )
