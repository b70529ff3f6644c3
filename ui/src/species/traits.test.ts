import { expect, test } from "vitest";

import { THRIVES, adaptation } from "../climate/biomes";
import { speciesNamed } from "../testing/fixtures";
import { centredOn, previewAge, rainWidthTo, resize, temperatureWidthTo, widen } from "./traits";

const RANGE = { temperature_c: 8, temperature_width_c: 4, precipitation_mm: 900, precipitation_width_mm: 300 };

test("half the height halves the lengths, quarters the leaf area, and keeps the age of maturity", () => {
  const [before, after] = [speciesNamed("norway-spruce"), speciesNamed("norway-spruce")];
  resize(after, before.height_m / 2);
  expect(after.form.orders.map((order) => 2 * order.module_m)).toEqual(
    before.form.orders.map((order) => order.module_m),
  );
  expect(4 * after.physiology.max_vigour_m2).toBe(before.physiology.max_vigour_m2);
  expect(previewAge(after)).toBe(previewAge(before));
});

test("a shrub made a giant stays within a species' limits", () => {
  const species = speciesNamed("bilberry");
  resize(species, 100);
  expect(species.growth_m_per_year).toBeLessThanOrEqual(5);
  expect(species.physiology.max_vigour_m2).toBeLessThanOrEqual(10_000);
  expect(Math.max(...species.form.orders.map((order) => order.module_m))).toBe(12);
});

test("the young crown widens with the mature one", () => {
  const species = speciesNamed("norway-spruce");
  species.form.young.crown_width = 0.5;
  widen(species, 3);
  expect([species.form.young.crown_width, species.form.mature.crown_width]).toEqual([1.5, 3]);
});

test("a slow species is previewed before it declines", () => {
  expect(previewAge({ ...speciesNamed("norway-spruce"), growth_m_per_year: 0.01, lifespan_years: 100 })).toBe(70);
});

test("a moved range keeps its shape on the diagram", () => {
  expect(centredOn(RANGE, 12.34, 1_800)).toEqual({
    temperature_c: 12.3,
    temperature_width_c: 4,
    precipitation_mm: 1_800,
    precipitation_width_mm: 600,
  });
});

test("a stretched range has its outline under the pointer, and never collapses", () => {
  const stretched = {
    ...RANGE,
    temperature_width_c: temperatureWidthTo(RANGE, -2),
    precipitation_width_mm: rainWidthTo(RANGE, 400),
  };
  expect(adaptation(stretched, -2, 900)).toBeCloseTo(THRIVES, 2);
  expect(adaptation(stretched, 8, 400)).toBeCloseTo(THRIVES, 2);
  expect([temperatureWidthTo(RANGE, 8), rainWidthTo(RANGE, 900)]).toEqual([0.5, 10]);
});
