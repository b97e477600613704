// Target, generation, planned and measured load over one day, and its events.

import { number, seconds, span } from "../format.js";
import { chart } from "./chart.js";
import { levels } from "./levels.js";

const SERIES = [
  { field: "target_kw", name: "Target", colour: "target", width: 1, filled: true },
  { field: "generation_kw", name: "Generation", colour: "generation", width: 1.5 },
  { field: "planned_kw", name: "Planned", colour: "planned", width: 1.25, dash: [4, 3] },
  { field: "load_kw", name: "Measured", colour: "load", width: 2.25 },
];

const touching = (spans, from, until) => spans.filter((each) => each.from < until && each.until > from);

/** A standing rating would shade every day from end to end, so it has no shade. A group's limit is not on this scale. */
const spanOf = (event) => ({
  from: seconds(event.start),
  until: event.end === null ? Infinity : seconds(event.end),
  name: event.end === null ? null : event.id,
  level: event.group === null ? event.limit_kw : null,
});

/** The lowest limit, and the events' names. */
function readSpans(spans) {
  const limits = spans.map((each) => each.level).filter((level) => level !== null);
  const names = spans.map((each) => each.name).filter(Boolean);
  const more = names.length > 1 ? ` and ${number(names.length - 1)} more` : "";
  return [limits.length > 0 ? Math.min(...limits) : null, names.length > 0 ? names[0] + more : null];
}

/** The function that it returns takes a day's intervals and, for today, the fleet as it is now and the events. */
export function powerChart(container) {
  const draw = chart(container, {
    description: "Target, measured generation, and planned and measured load through the day, in kW, and its events.",
    series: SERIES,
    spanKeys: [
      { name: "Limit", colour: "limit", optional: true },
      { name: "Event", colour: "event", optional: true },
    ],
    keyStep: 2,
  });
  return (intervals, fleet = null, events = []) => {
    const { data, times, intervalAt } = levels(intervals, SERIES);
    const spans = touching(events.map(spanOf), seconds(times[0]), seconds(times.at(-1)));
    const now = fleet && { at: seconds(fleet.time), value: fleet.load_kw };
    const values = (source, during) => [...SERIES.map(({ field }) => source?.[field] ?? null), ...readSpans(during)];
    draw({
      data,
      times,
      now,
      spans,
      readout(index) {
        const interval = intervalAt(index);
        if (!interval) return { label: "", values: values(fleet, now ? touching(spans, now.at, now.at + 1) : []) };
        const during = touching(spans, seconds(interval.start), seconds(interval.end));
        return { label: span(interval), values: values(interval, during) };
      },
    });
  };
}
