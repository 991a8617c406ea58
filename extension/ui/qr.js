/** Draws a QR code. It is black on white in both themes, since many scanners read nothing else. */

import { svg } from "./dom.js";

const QUIET_ZONE = 4;

/**
 * @param {string[]} rows One string of 0 (light) and 1 (dark) for each row of modules.
 * @param {string} label
 */
export function qrCode(rows, label) {
  const size = rows.length + 2 * QUIET_ZONE;
  const runs = rows.flatMap((modules, y) =>
    [...modules.matchAll(/1+/g)].map(
      ({ index, 0: run }) =>
        `M${index + QUIET_ZONE} ${y + QUIET_ZONE}h${run.length}v1h-${run.length}z`,
    ),
  );
  return svg(
    "svg",
    {
      // A long invite makes a dense code, which needs more room to stay readable.
      class: rows.length > 65 ? "qr dense" : "qr",
      viewBox: `0 0 ${size} ${size}`,
      role: "img",
      "aria-label": label,
      "shape-rendering": "crispEdges",
    },
    svg("rect", { width: size, height: size, fill: "#fff" }),
    svg("path", { d: runs.join(""), fill: "#000" }),
  );
}
