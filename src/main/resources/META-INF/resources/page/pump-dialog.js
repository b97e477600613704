// One pump: its day in words, and its override.

import { get, put } from "./api.js";
import { $, setText, showField } from "./dom.js";
import { count, hoursOf, number, span, wallTime, when } from "./format.js";
import { orderDialog, toast } from "./order-dialog.js";

export const MODES = {
  auto: { label: "Auto", meaning: "Follows the plan. This also clears a dry-run stop, or a hold from switching it by hand." },
  on: { label: "Held on", meaning: "Runs now, whatever the plan and its window say, then goes back to auto." },
  off: { label: "Held off", meaning: "Stays off, even if it then goes short of its hours, then goes back to auto." },
  service: { label: "Service", meaning: "Stays off until it is set to auto. This does not replace locking out the breaker." },
  "opt-out": { label: "Opted out", meaning: "Keeps its ordinary day. Only an emergency limits it, but its draw counts against a limit." },
};

const OPT_OUT_MINUTES = 24 * 60;

let openId;
let now;

const pathOf = (id) => `pumps/${encodeURIComponent(id)}`;

const dialog = orderDialog($("pump-dialog"), ({ mode, minutes, until }) =>
  put(`${pathOf(openId)}/mode`, {
    mode: mode.value,
    minutes: minutes.disabled ? undefined : minutes.valueAsNumber,
    until: until.disabled ? undefined : until.value,
  }),
);

function explainMode() {
  const { mode, minutes, ends, until } = dialog.fields;
  setText($("mode-meaning"), MODES[mode.value].meaning);
  showField(minutes, mode.value === "on" || mode.value === "off");
  showField(ends, mode.value === "opt-out");
  showField(until, mode.value === "opt-out" && ends.value === "at");
}

export const followPump = ({ fleet }) => (now = fleet.time);

const load = (id) => Promise.all([get(pathOf(id)), get(`${pathOf(id)}/schedule`)]);

function show([pump, schedule]) {
  if (pump.id !== openId) return;
  setText($("pump-name"), pump.name);
  setText($("pump-why"), pump.explanation);
  setText($("pump-id"), pump.id);
  setText($("pump-group"), pump.group ?? "");
  $("pump-group").hidden = $("pump-group").previousElementSibling.hidden = pump.group === null;
  setText($("pump-mode"), MODES[pump.mode].label + (pump.mode_until ? ` until ${when(pump.mode_until, now)}` : ""));
  const short = pump.short_hours > 0 ? `; it will go ${number(pump.short_hours, 2)} h short` : pump.at_risk ? "; it will go short" : "";
  setText($("pump-hours"), `${hoursOf(pump)}, ${count(pump.starts, "start")}${short}`);
  setText($("pump-ran"), schedule.ran.map(span).join(", ") || "Not yet");
  setText($("pump-planned"), schedule.planned.map(span).join(", ") || "No run");
}

export async function openPump(id) {
  try {
    const loaded = await load(id);
    if ($("pump-dialog").open) return;
    openId = id;
    show(loaded);
    dialog.open(({ mode, ends, until }) => {
      const [pump] = loaded;
      const isOut = pump.mode === "opt-out";
      mode.value = pump.mode;
      ends.value = isOut && pump.mode_until === null ? "never" : "at";
      until.value = isOut && pump.mode_until ? wallTime(pump.mode_until) : wallTime(now, OPT_OUT_MINUTES);
      explainMode();
    });
  } catch (failure) {
    toast(failure.message);
  }
}

/** Keeps the facts of an open dialog live, and leaves its form alone. */
export async function loadOpenPump() {
  if (!$("pump-dialog").open) return;
  await load(openId).then(show, (failure) => setText($("pump-why"), failure.message));
}

$("pump-dialog").addEventListener("change", explainMode);
