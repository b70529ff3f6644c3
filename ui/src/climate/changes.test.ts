import { expect, test } from "vitest";

import { type Change, withPointAdded, withPointMoved } from "./changes";

const CHANGES: Change[] = [
  [0, 0, 1],
  [50, 1, 0.9],
  [100, 2, 0.8],
];

test("a point cannot pass its neighbours or the year 0", () => {
  const yearOf = (index: number, year: number): unknown => withPointMoved(CHANGES, index, [year, 0, 1])[index]?.[0];
  expect([yearOf(1, 60.4), yearOf(1, 500), yearOf(1, -5), yearOf(0, -5)]).toEqual([60, 99, 1, 0]);
});

test("warming is limited, and the other points stay", () => {
  expect(withPointMoved(CHANGES, 2, [100, 45, 0.5])).toEqual([CHANGES[0], CHANGES[1], [100, 30, 0.5]]);
});

test("a first change starts from the present climate, and a further point alters nothing", () => {
  expect(withPointAdded([], 40)).toEqual([
    [40, 0, 1],
    [140, 2, 0.8],
  ]);
  expect(withPointAdded(CHANGES, 40)).toEqual([...CHANGES, [200, 2, 0.8]]);
});
