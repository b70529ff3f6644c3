import type { SoilType } from "../bindings";

interface Soil {
  type: SoilType;
  label: string;
  about: string;
  colour: string;
  /** What stands for it in the mask. */
  code: number;
}

export const SOILS: Soil[] = [
  { type: "loam", label: "Loam", about: "holds the rain", colour: "#8fc45a", code: 0.2 },
  { type: "sand", label: "Sand", about: "drains and dries", colour: "#f2dc7a", code: 0.4 },
  { type: "clay", label: "Clay", about: "slow to soak", colour: "#d9703f", code: 0.6 },
  { type: "crusted", label: "Crust", about: "sheds rain if bare", colour: "#c877d9", code: 0.8 },
  { type: "stony", label: "Stony", about: "thin and dry", colour: "#8fb4d9", code: 1 },
];
