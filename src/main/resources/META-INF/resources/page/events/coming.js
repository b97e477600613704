// The events under today's chart: the first few that are active or to come. Each leads to its report.

import { $, element, keyedList, setLabel, setText } from "../dom.js";
import { number } from "../format.js";
import { openReport } from "./report.js";
import { askOf, stateLabel, timeOf } from "./words.js";

const SHOWN = 3;

const showRows = keyedList(
  $("coming"),
  ({ event }) => event.id,
  () => {
    const [state, id, terms] = [element("span", "pill"), element("button", "link"), element("span", "note")];
    let latest;
    id.addEventListener("click", () => openReport(latest));
    return {
      node: element("li", "", state, id, terms),
      update({ event, now }) {
        latest = event;
        setLabel(state, ...stateLabel(event));
        setText(id, event.id);
        setText(terms, `${askOf(event)}. ${timeOf(event, now)}.`);
      },
    };
  },
);

/** A feeder's standing rating is no news, so those with an end come first. */
export function showComing(open, now) {
  const first = open.toSorted((a, b) => (a.end === null) - (b.end === null)).slice(0, SHOWN);
  showRows(first.map((event) => ({ event, now })));
  setLabel($("more-events"), open.length > SHOWN ? `And ${number(open.length - SHOWN)} more` : "");
}
