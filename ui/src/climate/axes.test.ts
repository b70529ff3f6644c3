import { expect, test } from "vitest";

import places from "../../../presets/places.json";
import { changeAxes, monthAxes, temperatureTicks } from "./axes";

test("every built-in place leaves room to drag each month further", () => {
  for (const { name, temperature_c, precipitation_mm } of places) {
    const { lowC, highC, topMm } = monthAxes(temperature_c, precipitation_mm);
    expect(lowC, name).toBeLessThanOrEqual(Math.min(...temperature_c) - 3);
    expect(highC, name).toBeGreaterThanOrEqual(Math.max(...temperature_c) + 3);
    expect(topMm, name).toBeGreaterThan(Math.max(...precipitation_mm));
  }
});

test("an even, rainless climate and the wettest one both have axes", () => {
  expect(monthAxes([20], [0])).toEqual({ lowC: 10, highC: 30, topMm: 50 });
  expect(monthAxes([20], [12_000]).topMm).toBe(12_000);
});

test("a wide axis has fewer ticks, of which freezing is one", () => {
  expect(temperatureTicks(-10, 30)).toEqual([-10, 0, 10, 20, 30]);
  expect(temperatureTicks(-50, 30)).toEqual([-40, -20, 0, 20]);
});

test("the timeline holds the present and every point", () => {
  expect(changeAxes([], 0)).toEqual({ endYear: 100, spanC: 5, maxFactor: 2 });
  expect(changeAxes([[200, -7, 3.5]], 50)).toEqual({ endYear: 300, spanC: 10, maxFactor: 4 });
  expect(changeAxes([[200, 0, 1]], 900).endYear).toBe(1_100);
});
