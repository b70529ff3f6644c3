import { expect, test } from "vitest";

import type { Species } from "../bindings";
import { speciesNamed } from "../testing/fixtures";
import { type IndicatorValues, applyIndicators } from "./ellenberg";

function spruceWith(values: IndicatorValues): Species {
  const species = speciesNamed("norway-spruce");
  applyIndicators(species, values);
  return species;
}

test("a value that is not given changes nothing", () => {
  expect(spruceWith({ L: undefined })).toEqual(speciesNamed("norway-spruce"));
});

test("the ends of the scales give a shade plant of the heights, and a pioneer of the south", () => {
  expect(spruceWith({ L: 1, T: 1 })).toMatchObject({ shade_tolerance: 0.95, climate: { temperature_c: -2.5 } });
  expect(spruceWith({ L: 9, T: 9 })).toMatchObject({ shade_tolerance: 0.07, climate: { temperature_c: 15.1 } });
});

test("moisture and nutrients each keep the other's part of the site", () => {
  expect(spruceWith({ F: 1, N: 9 }).site).toEqual({ soil_demand: 1, wet_tolerance: 0 });
  expect(spruceWith({ F: 12 }).site).toEqual({ soil_demand: 0.4, wet_tolerance: 1 });
});

test("a water plant needs no more rain than one of wet soil", () => {
  expect(spruceWith({ F: 5 }).climate.precipitation_mm).toBe(900);
  expect(spruceWith({ F: 12 }).climate).toEqual(spruceWith({ F: 9 }).climate);
});
