// Builds and updates elements. Text only ever goes in as text, and what has not changed is not touched,
// so that a live update keeps the focus and a selection.

export const $ = (id) => document.getElementById(id);

export function element(tag, className = "", ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/** Sets the text and the tone (good, warn, bad or plain), and hides a node that has no text. */
export function setLabel(node, text, tone = "plain") {
  setText(node, text);
  node.dataset.tone = tone;
  node.hidden = !text;
}

/** A field that is hidden, with its label, is also left out of its form's checks. */
export function showField(field, isShown) {
  field.disabled = field.closest("label").hidden = !isShown;
}

/** Keeps a child of `parent` for each item. `build(item)` gives a new child's `node`, and its `update(item)`. */
export function keyedList(parent, keyOf, build) {
  let rows = new Map();
  return (items) => {
    const kept = new Map(items.map((item) => [keyOf(item), rows.get(keyOf(item)) ?? build(item)]));
    const gone = [...rows].filter(([key]) => !kept.has(key)).map(([, row]) => row.node);
    const losesFocus = gone.some((node) => node.contains(document.activeElement));
    gone.forEach((node) => node.remove());
    rows = kept;
    items.forEach((item) => rows.get(keyOf(item)).update(item));
    arrange(parent, [...rows.values()].map((row) => row.node));
    if (losesFocus) parent.querySelector("button")?.focus({ preventScroll: true });
  };
}

/** Moving a node would blur it, so the one that holds the focus stays and the others move around it. */
function arrange(parent, nodes) {
  let next = null;
  for (const node of nodes.toReversed()) {
    const inPlace = node.parentNode === parent && node.nextSibling === next;
    if (!inPlace && !node.contains(document.activeElement)) parent.insertBefore(node, next);
    next = node;
  }
}
