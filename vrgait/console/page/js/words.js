// Numbers, times and names as a therapist reads them. What is missing is a dash, never 0.

export const DASH = "\u2013";
export const SIDES = ["left", "right"];

export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

export const number = (value, digits = 0, scale = 1) =>
  value === null || value === undefined
    ? DASH
    : (value * scale).toFixed(digits).replace("-", "\u2212");

export const amount = (value, unit, digits, scale) =>
  value === null || value === undefined ? DASH : `${number(value, digits, scale)}\u00a0${unit}`;

export const count = (n, thing) => `${n.toLocaleString("en")} ${thing}${n === 1 ? "" : "s"}`;

export function clock(seconds) {
  if (seconds === null || seconds === undefined) return DASH;
  const whole = Math.max(0, Math.round(seconds));
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, "0")}`;
}

export const minutes = (seconds) =>
  seconds ? `${+(seconds / 60).toFixed(1)} min` : "No set length";

const dated = (options) => {
  const format = new Intl.DateTimeFormat("en-GB", options);
  return (iso) => format.format(new Date(iso));
};
export const shortDay = dated({ day: "numeric", month: "short" });
export const day = dated({ dateStyle: "medium" });
export const moment = dated({ dateStyle: "medium", timeStyle: "short" });

export const called = (patient) => patient.name || patient.code;

export const initials = (patient) =>
  called(patient)
    .split(/\s+/)
    .map((word) => [...word][0])
    .filter((_, i, all) => !i || i === all.length - 1)
    .join("")
    .toUpperCase();

export const AFFECTED = [
  ["none", "Neither"],
  ["left", "Left"],
  ["right", "Right"],
  ["both", "Both"],
];
export const affected = (side) => new Map(AFFECTED).get(side);

const TASKS = {
  sudden: "Sudden obstacles",
  stones: "Stepping stones",
  narrow: "Narrow path",
  lines: "Step lines",
  route: "Route memory",
};
export const taskName = (kind) => TASKS[kind] ?? capital(kind);
