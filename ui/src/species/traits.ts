// Changes to a species that keep its traits consistent with one another.

import type { ClimateRange, Species } from "../bindings";
import { THRIVING_WIDTHS } from "../climate/biomes";
import { clamp, roundTo } from "../numbers";

/** As `SitePreferences::default` has it. */
export const DEFAULT_SITE: Required<Species>["site"] = { soil_demand: 0.5, wet_tolerance: 0.4 };

/** Makes a species larger or smaller as a whole, so that it keeps its shape and matures at the same age. */
export function resize(species: Species, heightM: number): void {
  const factor = heightM / species.height_m;
  const { physiology, form } = species;
  species.height_m = heightM;
  species.growth_m_per_year = clamp(species.growth_m_per_year * factor, 0.001, 5);
  physiology.max_vigour_m2 = clamp(physiology.max_vigour_m2 * factor ** 2, 0.001, 10_000);
  physiology.stem_diameter_m = clamp(physiology.stem_diameter_m * factor, 0, 2);
  for (const order of form.orders) order.module_m = clamp(order.module_m * factor, 0.02, 12);
}

/** Sets the mature width of the crown, and scales the young one with it. */
export function widen({ form }: Species, width: number): void {
  form.young.crown_width = clamp((form.young.crown_width * width) / form.mature.crown_width, 0.2, 5);
  form.mature.crown_width = width;
}

/** An age at which it is well grown and not yet in decline. Growth slows with height, so it is given twice the time. */
export function previewAge({ height_m, growth_m_per_year, lifespan_years }: Species): number {
  return Math.round(clamp((2 * height_m) / growth_m_per_year, 1, 0.7 * lifespan_years));
}

/** The range around another ideal. Its tolerance of rain keeps its proportion to the ideal. */
export function centredOn(range: ClimateRange, meanC: number, totalMm: number): ClimateRange {
  const widthMm = clamp((range.precipitation_width_mm * totalMm) / range.precipitation_mm, 1, 100_000);
  return {
    ...range,
    temperature_c: roundTo(meanC, 0.1),
    precipitation_mm: Math.round(totalMm),
    precipitation_width_mm: roundTo(widthMm, 0.1),
  };
}

/** The tolerance with which the species thrives just as far as a temperature. */
export function temperatureWidthTo(range: ClimateRange, meanC: number): number {
  return Math.max(0.5, roundTo(Math.abs(meanC - range.temperature_c) / THRIVING_WIDTHS, 0.1));
}

/** The tolerance with which the species thrives just as far as a rainfall. */
export function rainWidthTo({ precipitation_mm: idealMm }: ClimateRange, totalMm: number): number {
  return Math.max(10, Math.round((Math.abs(Math.log(totalMm / idealMm)) * idealMm) / THRIVING_WIDTHS));
}
