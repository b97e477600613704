// The view of the audit log, newest first.

import { get } from "./api.js";
import { $, element, keyedList, setLabel, setText } from "./dom.js";
import { shortDate } from "./format.js";
import { pager } from "./pager.js";

const pages = pager($("order-pager"), 50, "orders");

const showRows = keyedList(
  $("orders"),
  (order) => order.index,
  () => {
    const [time, result, what, from] = [element("td"), element("span", "pill"), element("td"), element("td", "note")];
    return {
      node: element("tr", "", time, element("td", "", result), what, from),
      update(order) {
        setText(time, `${shortDate(order.time)}, ${order.time.slice(11, 19)}`);
        setLabel(result, order.accepted ? "Done" : "Refused", order.accepted ? "good" : "bad");
        setText(what, order.message);
        setText(from, order.origin);
      },
    };
  },
);

export const load = () => get("audit", pages.query());

export function show(overview, { total, orders }) {
  showRows(orders.map((order, index) => ({ ...order, index })));
  pages.show(total);
  $("no-orders").hidden = total > 0;
}
