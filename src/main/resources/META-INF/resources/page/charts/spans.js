// Events on a chart: a shade over their time, their names, and the levels of their limits.
// A span is `{from, until, name, level}`. One without a name has no shade, and one with a null level no line.

import { colour } from "../theme.js";
import { FONT } from "./time-axis.js";

/** `area` has `left`, `right`, `top`, `bottom`, `xOf(time)` and `yOf(value)`, in CSS pixels. */
function extent({ from, until }, area) {
  const left = Math.max(area.left, area.xOf(from));
  return [left, Math.min(area.right, until === Infinity ? area.right : Math.max(left + 2, area.xOf(until)))];
}

/** As one path, so that a hundred events at one time are no darker than one. */
export function shadeSpans(context, spans, area) {
  context.beginPath();
  for (const span of spans.filter((each) => each.name)) {
    const [left, right] = extent(span, area);
    context.rect(left, area.top, right - left, area.bottom - area.top);
  }
  context.fillStyle = colour("limit-fill");
  context.fill();
}

/** A name is left out where it would cover another. */
export function markSpans(context, spans, area) {
  Object.assign(context, { fillStyle: colour("limit"), font: FONT, textAlign: "left", textBaseline: "top" });
  let freeFrom = area.left;
  for (const span of spans.toSorted((a, b) => a.from - b.from)) {
    const [left, right] = extent(span, area);
    if (span.level !== null && area.yOf(span.level) >= area.top) {
      // Like a ceiling, so that a load right at the limit still shows under it.
      context.fillRect(left, Math.round(area.yOf(span.level)) - 3, right - left, 2);
    }
    if (!span.name || left < freeFrom) continue;
    const width = context.measureText(span.name).width;
    const x = Math.min(left + 4, area.right - width);
    if (x < freeFrom) continue;
    context.fillText(span.name, x, area.top + 4);
    freeFrom = x + width + 8;
  }
}
