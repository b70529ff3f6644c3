// Figures and names as the panels show them.

import { dateOf } from "./calendar";

export const MONTHS = [
  "January",
  "February",
  "March",
  "April",
  "May",
  "June",
  "July",
  "August",
  "September",
  "October",
  "November",
  "December",
];

/** A small negative value that rounds to zero loses its sign. */
function localised(value: number, options?: Intl.NumberFormatOptions): string {
  return value.toLocaleString("en", options).replace(/^-0$/, "0");
}

export function count(value: number): string {
  return localised(Math.round(value));
}

/** Two or three significant figures. */
export function figure(value: number): string {
  const size = Math.abs(value);
  return localised(value, { maximumFractionDigits: size < 0.995 ? 2 : size < 9.95 ? 1 : 0 });
}

/** Three significant figures, and all those before the point. */
export function reading(value: number): string {
  return Math.abs(value) >= 100
    ? count(value)
    : localised(value, Math.abs(value) < 0.01 ? { maximumFractionDigits: 4 } : { maximumSignificantDigits: 3 });
}

export function signed(value: number): string {
  const size = figure(Math.abs(value));
  return size === "0" ? size : `${value > 0 ? "+" : "−"}${size}`;
}

export function plural(number: number, noun: string): string {
  return `${count(number)} ${noun}${number === 1 ? "" : "s"}`;
}

export function bytes(size: number): string {
  if (Math.round(size / 1e3) < 1e3) return `${count(size / 1e3)} kB`;
  return Math.round(size / 1e6) < 1e3 ? `${figure(size / 1e6)} MB` : `${figure(size / 1e9)} GB`;
}

export function fileName(path: string): string {
  return path.split(/[\\/]/).at(-1) ?? path;
}

/** At three bytes a letter, it stays within the 255 bytes that file systems allow. */
const MAX_NAME_LENGTH = 80;

/** Text as part of a file's name on any system. */
export function safeName(text: string): string {
  return text
    .replace(/[^\p{L}\p{M}\p{N}_]+/gu, "-")
    .replace(/^-|-$/g, "")
    .slice(0, MAX_NAME_LENGTH);
}

export function date(dayOfYear: number): string {
  return dateOf(dayOfYear).toLocaleDateString("en-GB", { day: "numeric", month: "short" });
}

export function time(hour: number): string {
  const minutes = Math.round(hour * 60);
  return `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, "0")}`;
}

export function moment(unixS: number): string {
  return new Date(1000 * unixS).toLocaleString("en-GB", {
    day: "numeric",
    month: "short",
    hour: "2-digit",
    minute: "2-digit",
  });
}

/** The name, with a number after it if it is taken. */
export function unusedName(name: string, taken: string[]): string {
  let unused = name;
  for (let copy = 2; taken.includes(unused); copy++) unused = `${name} (${copy})`;
  return unused;
}

export function sentence(text: string): string {
  // A message that starts with a path keeps its spelling.
  return /^[a-z]+ /.test(text) ? text.charAt(0).toUpperCase() + text.slice(1) : text;
}
