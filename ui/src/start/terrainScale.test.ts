import { expect, test } from "vitest";

import type { TerrainPreview } from "../bindings";
import { likelyColumns, overrides, scaleOf } from "./terrainScale";

const GRID: TerrainPreview = {
  terrain: { columns: 100, rows: 50, width_m: 200, depth_m: 100, min_m: 1_000, max_m: 1_500 },
  warnings: [],
  span: [0, 1],
  jpeg: [],
};

test("figures that are left alone overrule nothing", () => {
  expect(overrides(GRID, scaleOf(GRID))).toEqual({ cell_m: null, height_m: null });
});

test("feet are converted, for the ground and the heights apart", () => {
  expect(overrides(GRID, { ...scaleOf(GRID), heightUnitM: 0.3048 })).toEqual({
    cell_m: null,
    height_m: [304.8, expect.closeTo(457.2)],
  });
  expect(overrides(GRID, { ...scaleOf(GRID), groundUnitM: 0.3048 })).toEqual({
    cell_m: 0.6096,
    height_m: [1_000, 1_500],
  });
});

test("an image's darkest and brightest cell get the typed heights", () => {
  const image: TerrainPreview = { ...GRID, span: [0.25, 0.75] };
  expect(overrides(image, { ...scaleOf(image), low: 100, high: 200 }).height_m).toEqual([50, 250]);
});

test("level ground takes another cell size without a range, which could not rise", () => {
  const level = { ...GRID, terrain: { ...GRID.terrain, max_m: 1_000 } };
  expect(overrides(level, { ...scaleOf(level), cell: 5 })).toEqual({ cell_m: 5, height_m: null });
});

test("only a refusal that lists sizes suggests columns", () => {
  expect(likelyColumns("cannot read a.r16: its 5120 bytes fit 64 x 40 or 80 x 32, or those turned round")).toBe(64);
  expect(likelyColumns("cannot read a.r16: its 5119 bytes fill no grid")).toBeNull();
});
