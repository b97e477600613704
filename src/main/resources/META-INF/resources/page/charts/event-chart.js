// An event's load against its baseline, from its start until an hour after its end.

import { clock, seconds, when } from "../format.js";
import { chart } from "./chart.js";
import { levels } from "./levels.js";

const SERIES = [
  { field: "baseline_kw", name: "Baseline", colour: "planned", width: 1.5, dash: [4, 3] },
  { field: "load_kw", name: "Measured", colour: "load", width: 2.25 },
];

/** The function that it returns takes an event with its intervals, and the gateway's time. */
export function eventChart(container) {
  const draw = chart(container, {
    description: "The load during the event and in the hour after, the baseline and what the event asks, in kW.",
    series: SERIES,
    spanKeys: [
      { name: "Limit", colour: "limit", optional: true },
      { name: "Target", colour: "limit", optional: true },
    ],
    keyStep: 2,
  });
  return (event, now) => {
    const { data, times, intervalAt } = levels(event.intervals, SERIES);
    const [from, until] = [seconds(event.start), event.end === null ? Infinity : seconds(event.end)];
    const isNowShown = seconds(times[0]) <= seconds(now) && seconds(now) < seconds(times.at(-1));
    draw({
      data,
      times,
      now: isNowShown ? { at: seconds(now), value: null } : null,
      spans: until > seconds(times[0]) ? [{ from, until, name: event.id, level: event.limit_kw ?? event.target_kw }] : [],
      readout(index) {
        const interval = intervalAt(index);
        const asks = !interval || seconds(interval.start) < until;
        const asked = [event.limit_kw, event.target_kw].map((kw) => (asks ? kw : null));
        return {
          label: interval ? `${when(interval.start, now)}–${clock(interval.end)}` : "",
          values: [...SERIES.map(({ field }) => interval?.[field] ?? null), ...asked],
        };
      },
    });
  };
}
