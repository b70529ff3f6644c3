import type { JSX } from "react";

import type { BarkKind, Species, Trunk } from "../bindings";
import type { Controls } from "./morphology";
import { type Group, MorphologyControls } from "./MorphologyControls";

const BARKS: Record<BarkKind, string> = {
  smooth: "Smooth, like a beech's",
  speckled: "Speckled, like a hazel's",
  diamond: "Diamonds, like an aspen's",
  papery: "Papery, like a birch's",
  peeling: "Peeling, like a madrone's",
  furrowed: "Furrowed, like an oak's",
  interlaced: "Interlaced, like an ash's",
  fibrous: "Fibrous, like a redwood's",
  plated: "Plated, like a pine's",
  scaly: "Scaly, like a spruce's",
  thatched: "Thatched with dead leaves",
  ringed: "Ringed, like a palm's",
  culm: "Jointed, like a bamboo's",
  ribbed: "Ribbed, like a cactus's",
  weathered: "Bare, dead wood",
};
const BARK = {
  bark: { label: "Old wood", hint: "The bark of grown wood", options: BARKS },
  young_bark: { label: "Young wood", hint: "The bark of thin branches", options: BARKS },
  foot_bark: { label: "At the foot", hint: "The bark at the foot of an old trunk", options: BARKS },
  foot_colour: { label: "Foot's colour", hint: "The colour of that bark" },
  foot_bark_diameters: ["Foot's height", "×", 0, 20, 0.1, "How far up that bark reaches, in trunk diameters"],
  bark_width_m: [
    "Pattern's size",
    "m",
    0.1,
    3,
    0.01,
    "The girth that one repeat covers, on a trunk half a metre thick",
  ],
  albedo_share: ["Brightness", "%", 0.2, 2, 0.01, "The bark's mean albedo over that of its clean, outer surface"],
  epiphyte_share: ["Moss, lichen", "%", 0, 2, 0.01, "How readily they grow on it"],
} satisfies Partial<Controls<Trunk>>;
const STEM = {
  lobing_share: ["Lobes", "%", 0, 0.3, 0.01, "How far its section departs from a circle"],
  crook_radii: ["Crookedness", "×", 0, 1, 0.01, "How far heavy wood strays from its course, in its own radii"],
  swelling_share: ["Swollen foot", "%", 0, 2, 0.01, "How much wider the foot is than the trunk, without its roots"],
  root_reach_radii: ["Roots' reach", "×", 0, 8, 0.1, "How far roots or buttresses reach out, in trunk radii"],
  root_height_radii: ["Roots' height", "×", 1, 12, 0.1, "How far up the trunk they start, in its radii"],
  root_width_share: ["Roots' width", "%", 0.1, 1.5, 0.01, "From thin planks to rounded roots"],
} satisfies Partial<Controls<Trunk>>;
const CACTUS = {
  ribs: ["Ribs", "", 0, 30, 6, "Other plants have none"],
  arms: ["Arms", "", 0, 8, 1, "Those that a tall cactus gains, besides the branches that it has grown"],
  spine_m: ["Spines", "m", 0, 0.15, 0.001, "Their length"],
} satisfies Partial<Controls<Trunk>>;
/** The rosette is under Foliage. */
const DEAD_WOOD: Controls<Omit<Trunk, keyof (typeof BARK & typeof STEM & typeof CACTUS) | "rosette">> = {
  knots_per_m: ["Knots, stubs", "/m", 0, 5, 0.01, "On the trunk below the crown"],
  dead_limbs_per_m: ["Dead limbs", "/m", 0, 15, 0.01, "Those that stay on the trunk below the crown"],
  dead_limb_m: ["Their length", "m", 0.1, 5, 0.1, "Of the longest"],
};
const GROUPS: Group[] = [
  { title: "Bark", id: "bark", part: ({ trunk }) => trunk, controls: BARK },
  { title: "Stem and roots", id: "stem", part: ({ trunk }) => trunk, controls: STEM },
  { title: "Dead wood", id: "dead", part: ({ trunk }) => trunk, controls: DEAD_WOOD },
  { title: "Cactus", id: "cactus", part: ({ trunk }) => trunk, controls: CACTUS },
];

export function TrunkControls({ species }: { species: Species }): JSX.Element {
  return <MorphologyControls species={species} groups={GROUPS} />;
}
