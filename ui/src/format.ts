// Figures and names as the panels show them.

export function count(value: number): string {
  return Math.round(value).toLocaleString("en");
}

export function fileName(path: string): string {
  return path.split(/[\\/]/).at(-1) ?? path;
}

export function date(dayOfYear: number): string {
  return new Date(2001, 0, dayOfYear).toLocaleDateString("en-GB", { day: "numeric", month: "long" });
}

export function time(hour: number): string {
  const minutes = Math.round(hour * 60);
  return `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, "0")}`;
}

export function sentence(text: string): string {
  // A message that starts with a path keeps its spelling.
  return /^[a-z]+ /.test(text) ? text.charAt(0).toUpperCase() + text.slice(1) : text;
}
