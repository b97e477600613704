// Steps through a long list. The gateway does the paging, so the page never holds more than it shows.

import { element, setText } from "./dom.js";
import { number } from "./format.js";
import { refresh } from "./live.js";

export function pager(container, limit, what) {
  let offset = 0;
  let total = 0;

  function stepper(sign, label, step) {
    const button = element("button", "quiet icon", sign);
    button.ariaLabel = `${label} ${what}`;
    const canStep = () => offset + step >= 0 && offset + step < total;
    button.addEventListener("click", () => {
      if (!canStep()) return;
      offset += step;
      refresh();
    });
    // A button that is truly disabled would drop the focus on the last page.
    return { button, update: () => button.setAttribute("aria-disabled", !canStep()) };
  }

  const range = element("span", "note");
  const steppers = [stepper("‹", "Previous", -limit), stepper("›", "Next", limit)];
  container.append(range, ...steppers.map((each) => each.button));
  container.hidden = true;

  return {
    query: () => ({ offset, limit }),
    rewind() {
      offset = 0;
    },
    show(newTotal) {
      total = newTotal;
      if (offset > 0 && offset >= total) {
        offset = Math.max(0, Math.ceil(total / limit) - 1) * limit;
        refresh();
      }
      container.hidden = total <= limit;
      setText(range, `${number(offset + 1)}–${number(Math.min(total, offset + limit))} of ${number(total)}`);
      steppers.forEach((each) => each.update());
    },
  };
}
