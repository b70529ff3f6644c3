// What the artist has chosen in the window. None of it is part of the project.

import { create } from "zustand";

import type { Pair } from "../backend";
import type { CloseUp, Comparing, Measures, Placement, PlantInfo, Species, Spot, Status } from "../bindings";
import { roundTo } from "../numbers";
import { useStudio } from "./studio";

export type Tab = "start" | "species" | "climate" | "site" | "weather" | "tool" | "world" | "versions";
export type BrushName = "blocked" | "soil" | "soil-type" | "crop" | "density" | "share" | "plant" | "erase" | "thin";
export type ToolName = "select" | BrushName | "road" | "region" | "obstacle";
export type ColouringName = "natural" | "species" | "age" | "vigour";
export type ChartName = "plants" | "biomass_t" | "mean_age_years" | "mean_height_m";
/** Where a species is saved. */
export type Collection = "project" | "personal";

export interface Editor {
  collection: Collection;
  /** As it was when the editor opened. */
  original: Species;
  draft: Species;
  /** It is not in its collection yet. */
  isNew: boolean;
  inStand: boolean;
  ageYears: number;
  /** With none, the preview shows the whole plant. */
  closeUp: CloseUp | null;
  measures: Measures | null;
  /** Why the draft cannot be grown. */
  fault: string | null;
}

export interface Workspace {
  tab: Tab;
  tool: ToolName;
  radiusM: number;
  strengths: Record<BrushName, number>;
  falloff: number;
  usesPressure: boolean;
  /** What each mask's brush paints. */
  values: Record<"blocked" | "soil" | "soil-type" | "crop" | "density" | "share", number>;
  /** The id of the species that is painted or planted, and of the only one that is removed. */
  species: string;
  onlySpecies: string | null;
  plantSize: number;
  spacingM: number;
  roadWidthM: number;
  roadM: Pair[];
  plant: PlantInfo | null;
  obstacle: number | null;
  hover: Spot | null;
  /** Where the thing that is being dragged would go. */
  moved: Placement | null;
  colouring: ColouringName;
  /** A mask's name, `tool` for the one that the tool paints, or `none`. */
  shownMask: string;
  comparing: Comparing;
  transectM: [Pair, Pair];
  chart: ChartName;
  isWalking: boolean;
  sways: boolean;
  hasHorizon: boolean;
  editor: Editor | null;
}

export const useWorkspace = create<Workspace>(() => ({
  tab: "start",
  tool: "select",
  radiusM: 20,
  strengths: { blocked: 1, soil: 0.7, "soil-type": 1, crop: 1, density: 1, share: 1, plant: 0.7, erase: 1, thin: 0.4 },
  falloff: 0.4,
  usesPressure: true,
  values: { blocked: 1, soil: 0.1, "soil-type": 0.4, crop: 0.6, density: 0.15, share: 1 },
  species: "",
  onlySpecies: null,
  plantSize: 0.7,
  spacingM: 8,
  roadWidthM: 6,
  roadM: [],
  plant: null,
  obstacle: null,
  hover: null,
  moved: null,
  colouring: "natural",
  shownMask: "tool",
  comparing: { view: "side_by_side" },
  transectM: [
    [0, 0],
    [1, 0],
  ],
  chart: "biomass_t",
  isWalking: false,
  sways: false,
  hasHorizon: true,
  editor: null,
}));

export const workspace = useWorkspace.getState;
export const choose: (choice: Partial<Workspace>) => void = useWorkspace.setState;

/** Drops the choices that the document no longer allows. */
export function followDocument(): void {
  useStudio.subscribe(({ status }, { status: earlier }) => {
    if (!status || status === earlier) return;
    if (status.document_serial !== earlier?.document_serial) resetFor(status, earlier === null);
    const ids = status.info.species.map((species) => species.id);
    const { species, onlySpecies, obstacle } = workspace();
    if (!ids.includes(species)) choose({ species: ids[0] ?? "" });
    if (onlySpecies !== null && !ids.includes(onlySpecies)) choose({ onlySpecies: null });
    if (obstacle !== null && obstacle >= status.obstacles.length) choose({ obstacle: null });
  });
}

function resetFor({ info, path }: Status, isFirst: boolean): void {
  const [x, y, width, depth] = info.region;
  choose({
    tab: workspace().tab === "start" && (!isFirst || path !== null) ? "species" : workspace().tab,
    radiusM: Math.max(1, roundTo(width / 25, 1)),
    transectM: [
      [x + 0.1 * width, y + depth / 2],
      [x + 0.9 * width, y + depth / 2],
    ],
    roadM: [],
    plant: null,
    obstacle: null,
    shownMask: "tool",
    isWalking: false,
  });
}
