import type { SoilType } from "../bindings";
import { declarationOf } from "../settings/declarations";

interface Soil {
  type: SoilType;
  label: string;
  about: string;
  colour: string;
  /** What stands for it in the mask. */
  code: number;
}

const COLOURS: Record<SoilType, string> = {
  loam: "#8fc45a",
  sand: "#f2dc7a",
  clay: "#d9703f",
  crusted: "#c877d9",
  stony: "#8fb4d9",
};

export const SOILS: Soil[] = declarationOf("soil").choices.map(({ name, label, help }, index, all) => ({
  type: name as SoilType,
  label,
  about: help.toLowerCase(),
  colour: COLOURS[name as SoilType],
  code: (index + 1) / all.length,
}));
