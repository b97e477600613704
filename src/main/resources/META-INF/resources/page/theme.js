// Light or dark: as the system has it, until the operator chooses the other.

import { $ } from "./dom.js";

const CHOICE = "poolshift.theme";
const root = document.documentElement;
const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
const painters = [];

const systemTheme = () => (systemIsDark.matches ? "dark" : "light");

function apply() {
  root.dataset.theme = localStorage.getItem(CHOICE) ?? systemTheme();
  painters.forEach((paint) => paint());
}

export const colour = (name) => getComputedStyle(root).getPropertyValue(`--${name}`).trim();

/** A canvas does not follow the style sheet by itself. */
export const onThemeChange = (paint) => painters.push(paint);

$("theme").addEventListener("click", () => {
  const other = root.dataset.theme === "dark" ? "light" : "dark";
  if (other === systemTheme()) localStorage.removeItem(CHOICE);
  else localStorage.setItem(CHOICE, other);
  apply();
});
systemIsDark.addEventListener("change", apply);
apply();
