import { expect, test } from "vitest";

import { points, scale } from "./scale";

test("an axis may run upward, and a drag past its end stops there", () => {
  const y = scale([0, 100], [200, 0]);
  expect([0, 25, 150].map(y.place)).toEqual([200, 150, -100]);
  expect([300, 150, -100].map(y.value)).toEqual([0, 25, 100]);
});

test("a square-root axis gives a quarter of the values half of the room", () => {
  const x = scale([0, 400], [0, 100], 0.5);
  expect([x.place(100), x.value(50), x.place(-1)]).toEqual([50, 100, 0]);
});

test("points are written to a tenth of a pixel", () => {
  expect(
    points([
      [1, 2.26],
      [3.04, 4],
    ]),
  ).toBe("1.0,2.3 3.0,4.0");
});
