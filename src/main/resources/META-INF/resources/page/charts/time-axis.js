// What the charts and the schedule share, so that they line up: their margins, their hours and the mark for now.

import { clock, seconds } from "../format.js";
import { colour } from "../theme.js";

export const MARGIN = { left: 52, right: 18, top: 22, bottom: 26 };
/** Whole pixels, or uPlot does not scale it for a dense screen. */
export const FONT = "12px Inter, system-ui, sans-serif";

const LABEL_PX = 58;

export const boundaries = (intervals) => [...intervals.map((interval) => interval.start), intervals.at(-1).end];

/** Round local times, as many as fit. They come from the gateway's own times, so a change of the clocks shows. */
export function timeTicks(times, widthPx) {
  const minutes = (seconds(times.at(-1)) - seconds(times[0])) / 60;
  const step = [15, 30, 60, 120, 180, 360, 720].find((each) => (widthPx * each) / minutes >= LABEL_PX) ?? 1440;
  return times
    .filter((time) => time.slice(17, 19) === "00" && (60 * time.slice(11, 13) + Number(time.slice(14, 16))) % step === 0)
    .map((time) => ({ at: seconds(time), label: clock(time) }));
}

/** In CSS pixels. */
export function drawNow(context, x, top, bottom) {
  context.fillStyle = colour("text");
  context.fillRect(Math.round(x) - 0.5, top - 4, 1, bottom - top + 4);
  context.font = `600 ${FONT}`;
  context.textAlign = "center";
  context.textBaseline = "bottom";
  context.fillText("Now", x, top - 6);
}
