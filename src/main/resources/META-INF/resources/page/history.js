// The view of earlier days: one chosen from a list, its chart, each pump's result, and the exports.

import { download, get } from "./api.js";
import { powerChart } from "./charts/power-chart.js";
import { $, element, keyedList, setLabel, setText } from "./dom.js";
import { count, longDate, number, shortDate } from "./format.js";
import { refresh } from "./live.js";
import { toast } from "./order-dialog.js";
import { pager } from "./pager.js";
import { hoursCell, nameCell } from "./pump-cells.js";
import { record } from "./verdict.js";

const dayPages = pager($("day-pager"), 14, "days");
const resultPages = pager($("result-pager"), 20, "pumps");
const showPower = powerChart($("day-chart"));

let chosen = null;
/** A day's pumps are asked for again only when its totals or the page of them change. */
let kept = { key: null };

const showDays = keyedList(
  $("days"),
  (day) => day.date,
  ({ date }) => {
    const result = element("span", "pill");
    const button = element("button", "", shortDate(date), result);
    let latest;
    button.addEventListener("click", () => {
      chosen = latest;
      resultPages.rewind();
      refresh();
    });
    return {
      node: element("li", "", button),
      update(day) {
        latest = day;
        const short = day.pumps - day.complete;
        setLabel(result, short > 0 ? `${number(short)} short` : "Complete", short > 0 ? "bad" : "good");
        button.setAttribute("aria-current", date === chosen.date);
      },
    };
  },
);

const showResults = keyedList(
  $("results"),
  (pump) => pump.id,
  () => {
    const [name, hours, starts, result] = [nameCell(), hoursCell(), element("td"), element("span", "pill")];
    return {
      node: element("tr", "", name.node, hours.node, starts, element("td", "end", result)),
      update(pump) {
        name.update(pump);
        hours.update(pump, !pump.complete);
        setText(starts, number(pump.starts));
        setLabel(result, pump.complete ? "Complete" : "Short", pump.complete ? "good" : "bad");
      },
    };
  },
);

export async function load() {
  const { total, days } = await get("days", dayPages.query());
  const day = (chosen = days.find((each) => each.date === chosen?.date) ?? chosen ?? days[0] ?? null);
  const key = JSON.stringify([day, resultPages.query()]);
  if (day && key !== kept.key) {
    const path = `days/${day.date}`;
    const [intervals, results] = await Promise.all([get(`${path}/intervals`), get(`${path}/pumps`, resultPages.query())]);
    kept = { key, day, intervals, results };
  }
  return { total, days };
}

export function show(overview, { total, days }) {
  $("no-days").hidden = total > 0;
  $("history").hidden = total === 0;
  if (total === 0) return;
  const { day, intervals, results } = kept;
  showDays(days);
  dayPages.show(total);
  setText($("day-title"), longDate(day.date));
  setText(
    $("day-detail"),
    `${number(day.complete)} of ${count(day.pumps, "pool")} had their hours. ${record(intervals, "that day")}`,
  );
  $("day-chart").parentElement.hidden = intervals.length === 0;
  if (intervals.length > 0) showPower(intervals);
  showResults(results.pumps);
  resultPages.show(results.total);
}

for (const table of ["intervals", "pumps"]) {
  $(`export-${table}`).addEventListener("click", () =>
    download(`days/${kept.day.date}/${table}.csv`).catch((failure) => toast(failure.message)),
  );
}
