// Figures and names as the panels show them.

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

export function count(value: number): string {
  return Math.round(value).toLocaleString("en");
}

/** Two or three significant figures. */
export function figure(value: number): string {
  const size = Math.abs(value);
  return value.toLocaleString("en", { maximumFractionDigits: size < 0.995 ? 2 : size < 9.95 ? 1 : 0 });
}

/** Three significant figures, and all those before the point. */
export function reading(value: number): string {
  return Math.abs(value) >= 100
    ? count(value)
    : value.toLocaleString(
        "en",
        Math.abs(value) < 0.01 ? { maximumFractionDigits: 4 } : { maximumSignificantDigits: 3 },
      );
}

export function signed(value: number): string {
  return `${value > 0 ? "+" : value < 0 ? "−" : ""}${figure(Math.abs(value))}`;
}

export function plural(number: number, noun: string): string {
  return `${count(number)} ${noun}${number === 1 ? "" : "s"}`;
}

export function bytes(size: number): string {
  return size < 1e6 ? `${count(size / 1e3)} kB` : size < 1e9 ? `${figure(size / 1e6)} MB` : `${figure(size / 1e9)} GB`;
}

export function fileName(path: string): string {
  return path.split(/[\\/]/).at(-1) ?? path;
}

/** Text as part of a file's name on any system. */
export function safeName(text: string): string {
  return text
    .replace(/[^\p{L}\p{N}_]+/gu, "-")
    .replace(/^-|-$/g, "")
    .slice(0, 80);
}

export function date(dayOfYear: number): string {
  return new Date(2001, 0, dayOfYear).toLocaleDateString("en-GB", { day: "numeric", month: "short" });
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

export function sentence(text: string): string {
  // A message that starts with a path keeps its spelling.
  return /^[a-z]+ /.test(text) ? text.charAt(0).toUpperCase() + text.slice(1) : text;
}
