import { expect, test } from "vitest";

import { RAIN, TEMPERATURE, THRIVES, adaptation, biomeAt, climateAt, edgeOf, placeOf } from "./biomes";

const RANGE = { temperature_c: 8, temperature_width_c: 4, precipitation_mm: 900, precipitation_width_mm: 300 };

// The same case as the test of `ClimateRange::adaptation`.
test("adaptation is 1 at the ideal, and falls as a Gaussian of temperature and of the logarithm of rain", () => {
  expect(adaptation(RANGE, 8, 900)).toBe(1);
  expect(adaptation(RANGE, 12, 900 * Math.exp(-1 / 3))).toBeCloseTo(Math.exp(-1), 9);
  expect(adaptation(RANGE, 8, 0)).toBe(0);
});

test("a range's outline runs where the species just thrives", () => {
  for (const angle of [0, 1, 2, 3, 4, 5]) {
    expect(adaptation(RANGE, ...climateAt(edgeOf(RANGE, angle)))).toBeCloseTo(THRIVES, 9);
  }
});

test("a climate off the diagram is drawn at its edge, and a drag leaves some rain", () => {
  expect(placeOf(-40, 11_000)).toEqual([TEMPERATURE.range[0], RAIN.range[1]]);
  expect(climateAt([1_000, 1_000])).toEqual([32, 10]);
});

test.each([
  [-10, 200, "Tundra"],
  [1, 600, "Boreal forest"],
  [11, 1_200, "Temperate seasonal forest"],
  [26, 3_000, "Tropical rain forest"],
  [25, 150, "Subtropical desert"],
  [-10, 4_000, undefined],
])("%d °C and %d mm is %s", (meanC, totalMm, biome) => {
  expect(biomeAt(meanC, totalMm)).toBe(biome);
});
