// One pump: its day in words, and its override.

import { get, put } from "./api.js";
import { $, setText } from "./dom.js";
import { count, hoursOf, span } from "./format.js";
import { orderDialog, toast } from "./order-dialog.js";

const MEANINGS = {
  auto: "Follows the plan. This also clears a dry-run stop, or a hold from switching it by hand.",
  on: "Runs now, whatever the plan and its window say, then goes back to auto.",
  off: "Stays off, even if it then goes short of its hours, then goes back to auto.",
  service: "Stays off until it is set to auto. This does not replace locking out the breaker.",
};

let openId;

const pathOf = (id) => `pumps/${encodeURIComponent(id)}`;
const isTimed = (mode) => mode === "on" || mode === "off";

const dialog = orderDialog($("pump-dialog"), ({ mode, minutes }) =>
  put(`${pathOf(openId)}/mode`, { mode: mode.value, minutes: isTimed(mode.value) ? minutes.valueAsNumber : undefined }),
);

function explainMode() {
  const { mode, minutes } = dialog.fields;
  setText($("mode-meaning"), MEANINGS[mode.value]);
  minutes.disabled = $("mode-length").hidden = !isTimed(mode.value);
}

const load = (id) => Promise.all([get(pathOf(id)), get(`${pathOf(id)}/schedule`)]);

function show([pump, schedule]) {
  if (pump.id !== openId) return;
  setText($("pump-name"), pump.name);
  setText($("pump-why"), pump.explanation);
  setText($("pump-id"), pump.id);
  setText($("pump-hours"), `${hoursOf(pump)}, ${count(pump.starts, "start")}${pump.at_risk ? "; it will go short" : ""}`);
  setText($("pump-ran"), schedule.ran.map(span).join(", ") || "Not yet");
  setText($("pump-planned"), schedule.planned.map(span).join(", ") || "No run");
}

export async function openPump(id) {
  try {
    const loaded = await load(id);
    if ($("pump-dialog").open) return;
    openId = id;
    show(loaded);
    dialog.open(({ mode }) => {
      mode.value = loaded[0].mode;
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
