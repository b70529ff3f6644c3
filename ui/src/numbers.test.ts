import { expect, test } from "vitest";

import { clamp, replaced, roundTo, sum } from "./numbers";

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
