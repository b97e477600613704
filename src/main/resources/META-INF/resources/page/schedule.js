// A row for each pump, the earliest starter first: what it has run, and what is still planned.

import { get } from "./api.js";
import { FONT, MARGIN, boundaries, drawNow, timeTicks } from "./charts/time-axis.js";
import { $, setText } from "./dom.js";
import { seconds, span } from "./format.js";
import { groupQuery, onGroupChange } from "./groups.js";
import { pager } from "./pager.js";
import { openPump } from "./pump-dialog.js";
import { colour, onThemeChange } from "./theme.js";

const TALLEST_ROW_PX = 26;
const NAMED_FROM_PX = 13;

const canvas = $("schedule");
const pages = pager($("schedule-pager"), 100, "rows of the schedule");
let shown = null;
let pointedY = null;

export const loadSchedule = () => get("schedule", { sort: "start", ...groupQuery(), ...pages.query() });

export function showSchedule({ total, pumps }, { intervals, fleet }) {
  shown = { pumps, times: boundaries(intervals), now: seconds(fleet.time) };
  pages.show(total);
  draw();
}

const rowHeight = () => Math.min(TALLEST_ROW_PX, (canvas.clientHeight - MARGIN.top - MARGIN.bottom) / shown.pumps.length);

const pumpAt = (y) => (y === null ? undefined : shown?.pumps[Math.floor((y - MARGIN.top) / rowHeight())]);

function draw() {
  const { clientWidth: width, clientHeight: height } = canvas;
  if (!shown || width === 0) return;
  canvas.width = Math.round(width * devicePixelRatio);
  canvas.height = Math.round(height * devicePixelRatio);
  const context = canvas.getContext("2d");
  context.scale(devicePixelRatio, devicePixelRatio);
  context.font = FONT;

  const [first, last] = [seconds(shown.times[0]), seconds(shown.times.at(-1))];
  const plotWidth = width - MARGIN.left - MARGIN.right;
  const xOf = (time) => MARGIN.left + (plotWidth * (time - first)) / (last - first);
  const bottom = height - MARGIN.bottom;

  Object.assign(context, { textAlign: "center", textBaseline: "top" });
  for (const tick of timeTicks(shown.times, plotWidth)) {
    context.fillStyle = colour("line");
    context.fillRect(Math.round(xOf(tick.at)), MARGIN.top, 1, bottom - MARGIN.top);
    context.fillStyle = colour("muted");
    context.fillText(tick.label, xOf(tick.at), bottom + 6);
  }
  drawRows(context, xOf, plotWidth);
  drawNow(context, xOf(shown.now), MARGIN.top, bottom);

  const pointed = pumpAt(pointedY);
  canvas.style.cursor = pointed ? "pointer" : "";
  setText($("schedule-pointed"), pointed ? `${pointed.name}: ${pointed.planned.map(span).join(", ") || "no run planned"}` : "");
}

function drawRows(context, xOf, plotWidth) {
  const height = rowHeight();
  const gap = height >= 6 ? height * 0.3 : height * devicePixelRatio >= 3 ? 1 / devicePixelRatio : 0;
  const snap = (y) => Math.round(y * devicePixelRatio) / devicePixelRatio;
  const [ran, toRun, risk, pointedRow, text] = ["load", "load-soft", "bad", "edge", "text"].map(colour);
  const pointed = pumpAt(pointedY);
  Object.assign(context, { textAlign: "left", textBaseline: "middle" });

  shown.pumps.forEach((pump, row) => {
    const top = snap(MARGIN.top + row * height);
    const thickness = snap(MARGIN.top + (row + 1) * height - gap) - top;
    const bar = (fill, from, until) => {
      context.fillStyle = fill;
      if (until > from) context.fillRect(from, top, until - from, thickness);
    };
    if (pump === pointed) bar(pointedRow, MARGIN.left, MARGIN.left + plotWidth);
    if (pump.at_risk) bar(risk, MARGIN.left - 14, MARGIN.left - 4);
    for (const run of pump.planned) bar(toRun, xOf(Math.max(shown.now, seconds(run.start))), xOf(seconds(run.end)));
    for (const run of pump.ran) bar(ran, xOf(seconds(run.start)), xOf(seconds(run.end)));
    if (height >= NAMED_FROM_PX) {
      context.fillStyle = text;
      context.fillText(shortened(context, pump.name, plotWidth / 4), MARGIN.left + 5, top + thickness / 2 + 1);
    }
  });
}

function shortened(context, name, widthPx) {
  const letters = [...name];
  const fitting = Math.floor((letters.length * widthPx) / context.measureText(name).width);
  return fitting >= letters.length ? name : `${letters.slice(0, Math.max(1, fitting - 1)).join("")}…`;
}

function point(y) {
  pointedY = y;
  draw();
}

canvas.addEventListener("pointermove", (event) => point(event.offsetY));
canvas.addEventListener("pointerleave", () => point(null));
canvas.addEventListener("click", (event) => pumpAt(event.offsetY) && openPump(pumpAt(event.offsetY).id));
new ResizeObserver(draw).observe(canvas);
onThemeChange(draw);
onGroupChange(pages.rewind);
