// The version and the log, as text for a report of a fault.

import type { About } from "../bindings";

/** Each with its label. */
export function facts({ version, system, device, log_path }: About): [string, string][] {
  return [
    ["Version", version],
    ["System", system],
    ["Graphics", device],
    ["Log file", log_path ?? "None could be written"],
  ];
}

export function report(about: About, log = ""): string {
  const lines = facts(about).map(([label, value]) => `${label}: ${value}`);
  return ["Ecotone", ...lines, "", log].join("\n").trimEnd() + "\n";
}

/** By the level that follows the time at the start of a line. */
export function severityOf(line: string): "error" | "warning" | undefined {
  const level = /^\S*\s*(ERROR|WARN)\b/.exec(line)?.[1];
  return level === "ERROR" ? "error" : level === "WARN" ? "warning" : undefined;
}
