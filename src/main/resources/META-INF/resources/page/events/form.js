// The dialog that makes an event. Its main button first previews, and then confirms what was previewed.

import { put } from "../api.js";
import { $, setLabel, setText, showField } from "../dom.js";
import { wallTime, zoneName } from "../format.js";
import { offerGroups } from "../groups.js";
import { orderDialog } from "../order-dialog.js";
import { whyNotSteer } from "../sign-in.js";
import { openEvents, outdateEvents } from "./current.js";
import { eventPreview } from "./preview.js";
import { askOf, timeOf } from "./words.js";

const form = $("event-dialog").querySelector("form");
const fields = form.elements;
let now = null;
let isIdTyped = false;

/** Times go without an offset, which the gateway reads in its own zone. */
function order() {
  const value = (field) => (field.disabled ? undefined : field.type === "number" ? field.valueAsNumber : field.value);
  return {
    path: `events/${encodeURIComponent(fields.event.value)}`,
    terms: {
      group: fields.group.value || undefined,
      start: value(fields.start),
      end: value(fields.end),
      minutes: value(fields.minutes),
      [fields.kind.value]: value(fields.kw),
      emergency: fields.emergency.disabled ? undefined : fields.emergency.checked,
      return_minutes: value(fields.return_minutes),
    },
  };
}

const confirm = () => put(order().path, order().terms).finally(outdateEvents);

const preview = eventPreview({
  onChange: explain,
  onTake(kw) {
    fields.kw.value = kw;
    $("event-confirm").focus();
    preview.ask(order());
  },
});

const dialog = orderDialog($("event-dialog"), confirm, () => {
  if (preview.isShown(order())) return true;
  preview.ask(order());
  return false;
});

/** Such as event-0714-1600, and never that of an open event. */
function suggestedId() {
  const start = (!fields.start.disabled && fields.start.value) || now;
  const stem = `event-${start.slice(5, 16).replace(/[-:]/g, "").replace("T", "-")}`;
  const taken = new Set(openEvents().map((event) => event.id));
  let id = stem;
  for (let n = 2; taken.has(id); n++) id = `${stem}-${n}`;
  return id;
}

function arrange() {
  showField(fields.start, fields.starts.value === "at");
  showField(fields.minutes, fields.ends.value === "after");
  showField(fields.end, fields.ends.value === "at");
  for (const field of [fields.emergency, fields.return_minutes]) showField(field, fields.kind.value === "limit_kw");
  if (!isIdTyped) fields.event.value = suggestedId();
  explain();
}

function explain() {
  const old = openEvents().find((event) => event.id === fields.event.value);
  const hasPassed = !fields.start.disabled && fields.start.value !== "" && fields.start.value <= wallTime(now);
  const warnings = [
    old && `This replaces the ${old.state} event ${old.id}: ${askOf(old)}. ${timeOf(old, now)}.`,
    hasPassed && "That start has passed, so the event acts at once.",
  ];
  setLabel($("event-warning"), warnings.filter(Boolean).join(" "), "warn");
  preview.show(order());
  const isPreviewed = preview.isShown(order());
  setText($("event-confirm"), isPreviewed ? "Confirm" : "Preview");
  $("event-unseen").hidden = isPreviewed;
}

export function followEventForm({ fleet, zone }) {
  now = fleet.time;
  setText($("event-zone"), `Times are the gateway's, in ${zoneName(zone)}, where it is ${wallTime(now).slice(11)}.`);
  if ($("event-dialog").open) explain();
}

/** `group` is a path, or null for the whole fleet. */
export function openEventForm(group) {
  dialog.open(() => {
    offerGroups(fields.group);
    fields.group.value = group ?? "";
    const nextHour = `${wallTime(now, 60).slice(0, 13)}:00`;
    fields.start.value = nextHour;
    fields.end.value = wallTime(nextHour, 180);
    isIdTyped = false;
    preview.forget();
    arrange();
  });
}

form.addEventListener("input", ({ target }) => {
  isIdTyped ||= target === fields.event;
  setText(form.querySelector(".error"), whyNotSteer() ?? "");
  arrange();
});
// A choice from a list may come without "input".
form.addEventListener("change", arrange);
$("event-dialog").addEventListener("close", preview.forget);
$("event-unseen").addEventListener("click", () => form.reportValidity() && dialog.send(confirm));
// A double click or a held key would confirm a preview that nobody has read.
$("event-confirm").addEventListener("click", (event) => event.detail > 1 && event.preventDefault());
form.addEventListener("keydown", (event) => event.repeat && event.key === "Enter" && event.preventDefault());
