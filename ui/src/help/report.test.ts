import { expect, test } from "vitest";

import { report, severityOf } from "./report";

const ABOUT = { version: "1.2.3", system: "linux x86_64", device: "llvmpipe", log_path: "/logs/studio.log" };

test("a report has the facts, and then the log", () => {
  const facts = "Ecotone\nVersion: 1.2.3\nSystem: linux x86_64\nGraphics: llvmpipe\nLog file: /logs/studio.log\n";
  expect(report(ABOUT)).toBe(facts);
  expect(report(ABOUT, "opened\nsaved\n")).toBe(`${facts}\nopened\nsaved\n`);
  expect(report({ ...ABOUT, log_path: null })).toContain("Log file: None could be written");
});

test("a line is marked by its level, and not by its words", () => {
  const lines = ["ERROR a panic", " WARN the device failed", " INFO opened ERROR.tif"];
  expect(lines.map((line) => severityOf(`2030-01-01T10:00:00.000000Z ${line}`))).toEqual([
    "error",
    "warning",
    undefined,
  ]);
});
