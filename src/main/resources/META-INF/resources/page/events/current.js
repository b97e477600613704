// The events that bear on today: all that are scheduled or active, and the last that ended.

import { get } from "../api.js";
import { seconds } from "../format.js";
import { refresh } from "../live.js";

const MAX_OPEN = 1000;
const LAST_ENDED = 100;
const KEPT_MS = 20000;

let first = [];
let fetched = { open: [], ended: [] };
let isAllInOverview = true;
let asked = { sign: null, atMs: 0 };
let isAsking = false;

export const isOpen = (event) => event.state === "scheduled" || event.state === "active";

export const endOf = (event) => (event.end === null ? Infinity : seconds(event.end));

/** One that was cancelled before its start keeps its times, and has measured nothing. */
export const hasBegun = (event) =>
  event.state === "active" || event.state === "done" || event.baseline_kwh > 0 || event.load_kwh > 0;

/** By their start. */
export function openEvents() {
  const ids = new Set(first.map((event) => event.id));
  const others = isAllInOverview ? [] : fetched.open.filter((event) => !ids.has(event.id));
  return [...first, ...others].sort((a, b) => seconds(a.start) - seconds(b.start));
}

export const currentEvents = () => [...fetched.ended, ...openEvents()];

/** After an order, which the overview does not show if there are many events. */
export const outdateEvents = () => (asked.sign = null);

/** The overview has only the first open events. The rest are asked for when it hints at a change, and now and then. */
export function followEvents({ events, fleet }) {
  // Until the history has answered, so that an event does not vanish at its end.
  const justEnded = first.filter((event) => endOf(event) <= seconds(fleet.time) && !events.some(({ id }) => id === event.id));
  fetched.ended.push(...justEnded.map((event) => ({ ...event, state: "done" })));
  first = events;
  isAllInOverview = fleet.events <= events.length;
  const starts = events.map((event) => event.id + event.start);
  const sign = JSON.stringify([fleet.events, fleet.limit_kw, fleet.event, fleet.event_state, starts]);
  if (isAsking || (sign === asked.sign && performance.now() - asked.atMs < KEPT_MS)) return;
  asked = { sign, atMs: performance.now() };
  isAsking = true;
  const both = async (states, limit) =>
    (await Promise.all(states.map((state) => get("events", { state, limit })))).flatMap((page) => page.events);
  Promise.all([isAllInOverview ? events : both(["active", "scheduled"], MAX_OPEN), both(["done", "cancelled"], LAST_ENDED)])
    .then(([open, ended]) => (fetched = { open, ended: ended.filter(hasBegun) }))
    // Today's view must go on while the history cannot be read, which has its own alert.
    .catch(() => {})
    .finally(() => {
      isAsking = false;
      refresh();
    });
}
