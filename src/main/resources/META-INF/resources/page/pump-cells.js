// The cells that today's pumps and an earlier day's have in common.

import { element, setLabel, setText } from "./dom.js";
import { hoursOf } from "./format.js";

export function nameCell() {
  const [name, id] = [element("b"), element("small")];
  return {
    node: element("td", "name", name, id),
    update(pump) {
      setText(name, pump.name);
      name.title = pump.name;
      setLabel(id, [pump.id !== pump.name && pump.id, pump.group].filter(Boolean).join(" · "));
      id.title = id.textContent;
    },
  };
}

export function hoursCell() {
  const [filled, text] = [element("i"), element("span")];
  const bar = element("span", "bar", filled);
  return {
    node: element("td", "", element("div", "hours", bar, text)),
    update(pump, isShort) {
      const share = pump.hours_due > 0 ? Math.min(1, pump.hours_done / pump.hours_due) : 0;
      filled.style.width = `${100 * share}%`;
      bar.dataset.tone = isShort ? "bad" : "plain";
      setText(text, hoursOf(pump));
    },
  };
}
