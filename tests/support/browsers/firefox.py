"""Drives a headed Firefox through Marionette."""

import json
import shutil

from marionette_driver.addons import Addons
from marionette_driver.errors import ElementClickInterceptedException, NoSuchWindowException
from marionette_driver.keys import Keys
from marionette_driver.marionette import Marionette

from .waiting import TIMEOUT, wait_for

_PREFERENCES = {
    "marionette.port": 0,
    # Marionette would otherwise pretend that every window has the focus.
    "focusmanager.testmode": False,
    "network.proxy.type": 1,
    "network.proxy.http": "127.0.0.1",
    "network.proxy.ssl": "127.0.0.1",
    "network.proxy.failover_direct": False,
    "network.proxy.allow_bypass": False,
    "network.dns.disabled": True,
    "network.trr.mode": 5,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
    "browser.aboutwelcome.enabled": False,
    "browser.preonboarding.enabled": False,
    "browser.shell.checkDefaultBrowser": False,
    # The privacy test waits for the session to be saved, which is otherwise every 15 s.
    "browser.sessionstore.interval": 2000,
    "browser.download.alwaysOpenPanel": False,
    "browser.ml.chat.enabled": False,
    "security.notification_enable_delay": 0,
    "ui.prefersReducedMotion": 1,
    "general.smoothScroll": False,
    "media.navigator.streams.fake": True,
    "media.navigator.permission.disabled": True,
    # Work that no test looks at: spare processes, the new-tab page, and lists to be fetched.
    "dom.ipc.processPrelaunch.enabled": False,
    "dom.ipc.processCount.webIsolated": 1,
    "browser.newtab.preload": False,
    "browser.newtabpage.enabled": False,
    "browser.tabs.hoverPreview.enabled": False,
    "browser.translations.enable": False,
    "browser.safebrowsing.malware.enabled": False,
    "browser.safebrowsing.phishing.enabled": False,
    "app.normandy.enabled": False,
    "extensions.systemAddon.update.enabled": False,
    "messaging-system.rsexperimentloader.enabled": False,
    "browser.newtabpage.activity-stream.feeds.system.topsites": False,
    # Parts of the browser's own interface, which every new window or tab would build or update.
    "toolkit.legacyUserProfileCustomizations.stylesheets": True,
    "browser.chrome.toolbar_tips": False,
    "browser.ipProtection.enabled": False,
    "browser.ml.enable": False,
    "browser.ml.linkPreview.enabled": False,
    "browser.profiles.enabled": False,
    "browser.tabs.groups.enabled": False,
    "browser.taskbarTabs.enabled": False,
    "browser.toolbars.bookmarks.visibility": "never",
    "browser.urlbar.formatting.enabled": False,
    "browser.urlbar.quicksuggest.enabled": False,
    "browser.urlbar.scotchBonnet.enableOverride": False,
    "browser.urlbar.trustPanel.featureGate": False,
    "identity.fxaccounts.enabled": False,
    "reader.parse-on-load.enabled": False,
    "screenshots.browser.component.enabled": False,
    "sidebar.revamp": False,
    "ui.caretBlinkTime": 0,
    # No graphics card is looked for, and nothing is measured or waits for the disk.
    "layers.acceleration.disabled": True,
    "gfx.webrender.software": True,
    "network.process.enabled": False,
    "browser.contentblocking.database.enabled": False,
    "datareporting.healthreport.uploadEnabled": False,
    "datareporting.usage.uploadEnabled": False,
    "toolkit.telemetry.unified": False,
    "toolkit.storage.synchronous": 0,
    # Garbage is collected seldom, and in one go.
    "javascript.options.gc_delay": 60_000,
    "javascript.options.gc_delay.first": 60_000,
    "javascript.options.gc_delay.full": 600_000,
    "javascript.options.compact_on_user_inactive": False,
    "javascript.options.mem.gc_allocation_threshold_mb": 300,
    "javascript.options.mem.gc_malloc_threshold_base_mb": 400,
    "javascript.options.mem.gc_compacting": False,
    "javascript.options.mem.gc_incremental": False,
    "javascript.options.mem.nursery.min_kb": 16_384,
    "dom.cycle_collector.incremental": False,
}

# The tabs and the address bar would be drawn again for every page.
_STYLE = "#navigator-toolbox { display: none !important; }"

_KEYS = {
    "Enter": Keys.RETURN,
    "Backspace": Keys.BACK_SPACE,
    "Space": " ",
    **{f"Arrow{way}": getattr(Keys, way.upper()) for way in ("Up", "Down", "Left", "Right")},
}


class Firefox:
    # How far above the end of the context menu the extension's entry is.
    menu_depth = {"hide": 1, "reveal": 1, "revealAll": 1}  # noqa: RUF012

    def __init__(self, screen, folder, extension, proxy_port, blocked_port, cleanup):
        profile = folder / "profile"
        note = profile / "MarionetteActivePort"
        note.unlink(missing_ok=True)
        preferences = _PREFERENCES | {
            "network.proxy.http_port": proxy_port,
            "network.proxy.ssl_port": proxy_port,
            "network.security.ports.banned": str(blocked_port),
        }
        lines = [f'user_pref("{name}", {json.dumps(it)});' for name, it in preferences.items()]
        (profile / "user.js").write_text("\n".join(lines))
        (profile / "chrome").mkdir(exist_ok=True)
        (profile / "chrome/userChrome.css").write_text(_STYLE)
        screen.start(
            shutil.which("firefox-esr") or "firefox",
            *("--marionette", "--remote-allow-system-access", "--no-remote"),
            *("--profile", profile, "about:blank"),
        )
        port = int(wait_for(lambda: note.exists() and note.read_text(), "Firefox"))

        self._client = Marionette("127.0.0.1", port=port, socket_timeout=2 * TIMEOUT)
        self._client.start_session({"acceptInsecureCerts": True})
        cleanup.callback(self._client.delete_session)
        self._client.timeout.script = TIMEOUT
        self._first = self._current = self._client.current_window_handle
        self._id = Addons(self._client).install(str(extension), temp=True)

    def _as_browser(self, script, *args):
        with self._in(self._first).using_context("chrome"):
            return self._client.execute_script(script, args)

    def origin(self):
        script = "return WebExtensionPolicy.getByID(arguments[0]).getURL('')"
        return self._as_browser(script, self._id).removesuffix("/")

    def new_tab(self, url):
        self._as_browser("gBrowser.addTrustedTab(arguments[0])", url)

    def _in(self, handle):
        if handle != self._current:
            self._current = None
            self._client.switch_to_window(handle, focus=False)
            self._current = handle
        return self._client

    def handles(self):
        return self._client.window_handles

    def url(self, handle):
        try:
            return self._in(handle).get_url()
        except NoSuchWindowException:
            return ""

    def go(self, handle, url):
        self._in(handle).navigate(url)

    def run(self, handle, function, args):
        script = f"""return ({function})(JSON.parse(arguments[0]))
            .then((result) => JSON.stringify(result ?? null));"""
        return json.loads(self._in(handle).execute_script(script, [json.dumps(args)], sandbox=None))

    def click(self, handle, selector):
        """Marionette does not scroll to a control that is in the window but under the tabs."""
        page = self._in(handle)
        control = page.find_element("css selector", selector)

        def lands():
            try:
                control.click()
            except ElementClickInterceptedException:
                page.execute_script("arguments[0].scrollIntoView({ block: 'center' })", [control])
                return False
            return True

        wait_for(lands, f"a click on {selector}")

    def tap(self, handle, x, y):
        finger = self._in(handle).actions.sequence("pointer", "finger", {"pointerType": "touch"})
        finger.pointer_move(x, y).pointer_down().pointer_up().perform()

    def choose_file(self, handle, selector, path):
        self._in(handle).find_element("css selector", selector).send_keys(str(path))

    def _keyboard(self, handle):
        return self._in(handle).actions.sequence("key", "keyboard")

    def type(self, handle, text):
        self._keyboard(handle).send_keys(text.replace("\n", Keys.RETURN)).perform()

    def press(self, handle, key):
        names = key.split("+")
        keys = [it if len(it) == 1 else _KEYS.get(it) or getattr(Keys, it.upper()) for it in names]
        keyboard = self._keyboard(handle)
        for it in keys:
            keyboard.key_down(it)
        for it in reversed(keys):
            keyboard.key_up(it)
        keyboard.perform()

    def front(self, handle):
        self._client.switch_to_window(handle, focus=True)
        self._current = handle

    def screenshot(self, handle):
        return self._in(handle).screenshot(format="binary", full=False)

    def set_dark(self, handle, dark):
        with self._in(handle).using_context("chrome"):
            self._client.execute_script(
                "gBrowser.selectedBrowser.browsingContext.prefersColorSchemeOverride=arguments[0]",
                ["dark" if dark else "light"],
            )

    def close(self, handle):
        self._in(handle).close()
