// The gateway's clock in the top bar, and the warning that what is shown is no longer true.

import { $, setLabel, setText } from "./dom.js";
import { clock, number, sentence, shortDate, zoneName } from "./format.js";

/** A fleet of 10,000 is redrawn every 2 s, so this much silence is no ordinary pause. */
const STANDSTILL_MS = 10000;

let shownTime = null;
let changedMs = 0;

export function showFresh({ fleet, zone, speed }) {
  if (fleet.time !== shownTime) {
    shownTime = fleet.time;
    changedMs = performance.now();
  }
  $("clock").hidden = false;
  setText($("clock-day"), shortDate(fleet.time));
  setText($("clock-time"), clock(fleet.time));
  setText($("clock-zone"), zoneName(zone) + (speed === 1 ? "" : ` · ${number(speed, 2)}× speed`));
  if (performance.now() - changedMs > STANDSTILL_MS) {
    showStale("The gateway answers, but its clock stands still.");
  } else {
    warn("");
  }
}

export function showStale(cause) {
  const age = shownTime === null ? "" : ` What you see is from ${clock(shownTime)}, and may no longer be true.`;
  warn(`${sentence(cause)}${age} Trying again.`);
  if (shownTime !== null) {
    $("verdict").dataset.tone = "plain";
    setText($("verdict-title"), `No news since ${clock(shownTime)}`);
    setText($("verdict-detail"), "The figures below are the last that came.");
  }
  document.title = "Stale · Poolshift";
}

function warn(text) {
  if (!text && document.title.startsWith("Stale")) document.title = "Poolshift";
  setLabel($("stale"), text);
  setLabel($("freshness"), text ? "Stale" : "Live", text ? "warn" : "good");
  document.body.classList.toggle("is-stale", text !== "");
}
