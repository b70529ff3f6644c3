// Ellenberg's indicator values as a species' preferences. The scales are his, and the conversions ours.

import type { Species } from "../bindings";
import { clamp, roundTo } from "../numbers";
import { DEFAULT_SITE } from "./traits";

type Letter = "L" | "T" | "F" | "N";
export type IndicatorValues = Partial<Record<Letter, number>>;

interface Indicator {
  letter: Letter;
  label: string;
  hint: string;
  /** What each value means, from 1. */
  steps: string[];
  apply: (species: Species, value: number) => unknown;
}

export const INDICATORS: Indicator[] = [
  {
    letter: "L",
    label: "light",
    hint: "Sets the shade tolerance",
    steps: ["deep shade", "", "shade", "", "half shade", "", "mostly light", "", "full light"],
    apply: (species, value) => (species.shade_tolerance = roundTo(0.95 - 0.11 * (value - 1), 0.01)),
  },
  {
    letter: "T",
    label: "temperature",
    hint: "Sets the ideal temperature",
    steps: ["high alpine", "", "subalpine", "", "hills", "", "warm lowland", "", "Mediterranean"],
    apply: (species, value) => (species.climate.temperature_c = roundTo(-2.5 + 2.2 * (value - 1), 0.1)),
  },
  {
    letter: "F",
    label: "moisture",
    hint: "Sets the ideal rain, and its tolerance of wet soil",
    steps: ["very dry", "", "dry", "", "fresh", "", "damp", "", "wet", "flooded at times", "in water", "submerged"],
    apply: (species, value) => {
      const idealMm = roundTo(900 * 1.22 ** (Math.min(value, 9) - 5), 10);
      Object.assign(species.climate, { precipitation_mm: idealMm, precipitation_width_mm: idealMm / 2 });
      species.site = {
        ...DEFAULT_SITE,
        ...species.site,
        wet_tolerance: roundTo(clamp(0.15 * value - 0.35, 0, 1), 0.01),
      };
    },
  },
  {
    letter: "N",
    label: "nutrients",
    hint: "Sets its need of good soil",
    steps: ["poorest", "", "poor", "", "middling", "", "rich", "", "richest"],
    apply: (species, value) => (species.site = { ...DEFAULT_SITE, ...species.site, soil_demand: (value - 1) / 8 }),
  },
];

export function applyIndicators(species: Species, values: IndicatorValues): void {
  for (const { letter, apply } of INDICATORS) {
    const value = values[letter];
    if (value) apply(species, value);
  }
}
