// The fleet's groups, and the one that the operator has chosen to look at.

import { get } from "./api.js";
import { $, setText } from "./dom.js";
import { refresh } from "./live.js";
import { toast } from "./order-dialog.js";

const MAX_GROUPS = 1000;
/** A few groups are asked for in every round, and a thousand every 5 s. */
const KEPT_MS_PER_GROUP = 5;

const choice = $("group");
let groups = [];
let loadedMs = -Infinity;

export const allGroups = () => groups;

/** Null for the whole fleet. */
export const chosenGroup = () => groups.find((each) => each.group === choice.value) ?? null;

export const groupQuery = () => (choice.value ? { group: choice.value } : {});

/** Whether a path is `above`, or lies below it. Null is the whole fleet. */
export const isWithin = (path, above) => above === null || `${path ?? ""}/`.startsWith(`${above}/`);

export const onGroupChange = (listener) => choice.addEventListener("change", listener);

export function chooseWholeFleet() {
  choice.value = "";
  choice.dispatchEvent(new Event("change"));
}

/** Leaves only the whole fleet, which is the first option, and hides the field, if there are no groups. */
export function offerGroups(select) {
  select.replaceChildren(select.options[0], ...groups.map(({ group }) => new Option(group, group)));
  select.closest("label").hidden = groups.length === 0;
}

export async function loadGroups() {
  if (performance.now() - loadedMs < groups.length * KEPT_MS_PER_GROUP) return;
  const paths = () => groups.map(({ group }) => group).join();
  const before = paths();
  ({ groups } = await get("groups", { limit: MAX_GROUPS }));
  loadedMs = performance.now();
  if (paths() === before) return;
  const chosen = choice.value;
  offerGroups(choice);
  choice.value = chosen;
  if (choice.selectedIndex < 0) {
    toast(`The group ${chosen} is no longer in the fleet.`);
    chooseWholeFleet();
  }
}

onGroupChange(() => {
  document.querySelectorAll(".of-group").forEach((note) => setText(note, choice.value));
  document.querySelectorAll(".of-fleet").forEach((note) => setText(note, choice.value && "whole fleet"));
  refresh();
});
