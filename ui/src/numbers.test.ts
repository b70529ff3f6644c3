import { expect, test } from "vitest";

import { clamp, decimalsOf, parseNumber, replaced, roundTo, sum } from "./numbers";

test("clamp keeps a value between its limits", () => {
  expect([-1, 0.5, 2].map((value) => clamp(value, 0, 1))).toEqual([0, 0.5, 1]);
});

test("roundTo leaves no binary remainder", () => {
  expect([roundTo(0.29, 0.1), roundTo(1.2345, 0.01), roundTo(1_234, 10)]).toEqual([0.3, 1.23, 1_230]);
});

test("the sum of nothing is zero", () => {
  expect([sum([]), sum([1, 2, 3])]).toEqual([0, 6]);
});

test("replaced leaves its list alone", () => {
  const list = [1, 2, 3];
  expect(replaced(list, 1, 9)).toEqual([1, 9, 3]);
  expect(list).toEqual([1, 2, 3]);
});

test("a step sets the decimal places", () => {
  expect([10, 1, 0.5, 0.1, 0.01, 100 * 0.001, 0.001].map(decimalsOf)).toEqual([0, 0, 1, 1, 2, 1, 3]);
});

test.each([
  ["12.5", 12.5],
  ["12,5", 12.5],
  [" −3,25 ", -3.25],
  [".5", 0.5],
  ["1e3", 1_000],
  ["480 mm", 480],
  ["0,125", 0.125],
  ["1.200", 1.2],
  ["1,2345", 1.2345],
  ["1,200", 1_200],
  ["1,200 mm", 1_200],
  ["-1,200.5", -1_200.5],
  ["1.200,5", 1_200.5],
  ["1 200", 1_200],
  ["1'200", 1_200],
  ["1,000,000", 1e6],
  ["1.000.000", 1e6],
  ["", NaN],
  ["tall", NaN],
])("%j is typed for %d", (text, value) => {
  expect(parseNumber(text)).toBe(value);
});
