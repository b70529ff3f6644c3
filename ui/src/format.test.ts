import { expect, test } from "vitest";

import * as format from "./format";

test("a figure has fewer decimals the larger it is", () => {
  expect([0.256, 0.996, 2.56, 9.96, 1_234.5].map(format.figure)).toEqual(["0.26", "1", "2.6", "10", "1,235"]);
});

test("a reading has three significant figures", () => {
  expect([0.00123, 0.1234, -12.34, 1_234.5].map(format.reading)).toEqual(["0.0012", "0.123", "-12.3", "1,235"]);
});

test("what rounds to zero has no sign", () => {
  const texts = [format.count(-0.2), format.figure(-0.001), format.reading(-1e-6), format.signed(0.001)];
  expect(texts).toEqual(["0", "0", "0", "0"]);
  expect([format.signed(2.5), format.signed(-0.25)]).toEqual(["+2.5", "−0.25"]);
});

test("only one is singular", () => {
  expect([0, 1, 1_200].map((number) => format.plural(number, "plant"))).toEqual([
    "0 plants",
    "1 plant",
    "1,200 plants",
  ]);
});

test("a size takes the next unit as soon as it rounds to a thousand", () => {
  expect([12_300, 999_700, 4.56e7, 9.998e8].map(format.bytes)).toEqual(["12 kB", "1 MB", "46 MB", "1 GB"]);
});

test("a file's name follows either kind of slash", () => {
  expect(["/a/b.tif", "C:\\a\\b.tif", "b.tif"].map(format.fileName)).toEqual(["b.tif", "b.tif", "b.tif"]);
});

test("a safe name keeps letters with their accents, and no path", () => {
  expect(["../Oak: old?", "Fo\u0308hre", "सागौन"].map(format.safeName)).toEqual(["Oak-old", "Fo\u0308hre", "सागौन"]);
  expect(format.safeName("a".repeat(300))).toHaveLength(80);
});

test("a date has no leap day, and minutes carry into the hour", () => {
  expect([1, 60, 365].map(format.date)).toEqual(["1 Jan", "1 Mar", "31 Dec"]);
  expect([0, 6.25, 11.999].map(format.time)).toEqual(["0:00", "6:15", "12:00"]);
});

test("a name that is taken gets the first free number", () => {
  expect(format.unusedName("Wet", ["Dry"])).toBe("Wet");
  expect(format.unusedName("Wet", ["Wet", "Wet (2)", "Wet (4)"])).toBe("Wet (3)");
});

test("a message gets a capital unless it starts with a path", () => {
  expect(["it is empty", "valley.tif is written"].map(format.sentence)).toEqual([
    "It is empty",
    "valley.tif is written",
  ]);
});
