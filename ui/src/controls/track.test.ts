import { expect, test } from "vitest";

import { nudged, placeOn, valueOn } from "./track";

const EVEN = { min: -10, max: 30, step: 0.5 };
const CURVED = { min: 0, max: 80, step: 0.1, isCurved: true };

test("a place gives a whole step within the limits", () => {
  expect([-1, 0.26, 2].map((place) => valueOn(EVEN, place))).toEqual([-10, 0.5, 30]);
  expect([-99, 10, 99].map((value) => placeOn(EVEN, value))).toEqual([0, 0.5, 1]);
});

test("half of a curved track is an eighth of its values", () => {
  expect(valueOn(CURVED, 0.5)).toBe(10);
  expect(placeOn(CURVED, 10)).toBeCloseTo(0.5);
});

test("a track with one value has a place", () => {
  expect(placeOn({ min: 1, max: 1, step: 1 }, 1)).toBe(0);
});

test("a key moves by its share of the track, by a step at least, and not past an end", () => {
  expect(nudged(EVEN, 0, 10)).toBe(4);
  expect(nudged(CURVED, 0, 1)).toBe(0.1);
  expect(nudged({ min: 1, max: 12, step: 1 }, 6, -1)).toBe(5);
  expect([nudged(EVEN, 30, 1), nudged(EVEN, -10, -10)]).toEqual([30, -10]);
});
