/* What a hostile site would run: it writes down all that it can observe, in `spy.record`. */

(() => {
  const record = [];
  const name = (node) => (node === window ? "window" : node?.id || node?.nodeName);
  const markup = (node) => node.outerHTML ?? node.textContent;

  function contents(transfer) {
    return transfer ? [...transfer.types].map((type) => transfer.getData(type)) : null;
  }

  function noteEvent(event) {
    record.push({
      kind: event.type === "message" ? "message" : "event",
      type: event.type,
      target: name(event.target),
      trusted: event.isTrusted,
      key: event.key,
      data: event.data ?? event.detail,
      origin: event.origin,
      transfer: contents(event.clipboardData ?? event.dataTransfer),
      value: event.target.value,
      // A listener runs on top of whoever dispatched the event, and might see their file names.
      stack: new Error().stack,
    });
  }

  const types = new Set(["focusin", "focusout", "beforeinput", "textInput", "compositionend"]);
  for (const owner of [window, document, document.createElement("input")]) {
    for (const key in owner) if (key.startsWith("on")) types.add(key.slice(2));
  }
  // Listening for these would switch on the device's sensors.
  for (const type of types) if (!type.startsWith("device")) addEventListener(type, noteEvent, true);

  const changes = new MutationObserver((mutations) => {
    for (const { type, target, attributeName, oldValue, addedNodes } of mutations) {
      const now = type === "childList" ? [...addedNodes].map(markup) : [markup(target)];
      record.push({ kind: "change", type, target: name(target), attributeName, oldValue, now });
    }
  });

  new PerformanceObserver((list) => {
    for (const entry of list.getEntries()) {
      const scripts = entry.scripts?.map((script) => script.toJSON());
      record.push({ kind: "timing", type: entry.entryType, name: entry.name, scripts });
    }
  }).observe({ entryTypes: PerformanceObserver.supportedEntryTypes });

  /** What a site can look up at any time. */
  function surroundings() {
    return {
      globals: Object.getOwnPropertyNames(window).sort(),
      expandos: [document, ...document.querySelectorAll("*")].flatMap(Object.keys),
      sheets: document.styleSheets.length + document.adoptedStyleSheets.length,
      stored: [{ ...localStorage }, { ...sessionStorage }, document.cookie],
      address: [location.href, history.length, window.name],
      runtime: typeof window.chrome?.runtime,
    };
  }

  window.spy = { record, surroundings };
  addEventListener("DOMContentLoaded", () => {
    changes.observe(document, {
      subtree: true,
      childList: true,
      attributeOldValue: true,
      characterDataOldValue: true,
    });
  });
})();
