import type { JSX } from "react";

import type { Crown, Leaf, LeafShape, Organ, Rosette, Shoots, Species } from "../bindings";
import type { Controls } from "./morphology";
import { type Group, MorphologyControls } from "./MorphologyControls";

const LEAF: Controls<Leaf> = {
  kind: {
    label: "Kind",
    hint: "How blades make up a leaf",
    options: {
      simple: "One blade, like a beech's",
      palmate: "Palmate, like a maple's",
      digitate: "Digitate, like a kapok's",
      pinnate: "Pinnate, like an ash's",
      bipinnate: "Bipinnate, like an acacia's",
      sprig: "Tiny, like a sagebrush's",
      flat_needles: "Needles in rows, like a fir's",
      round_needles: "Needles all round, like a pine's",
      tufted_needles: "Needles in tufts, like a larch's",
      scales: "Scales, like a cypress's",
    },
  },
  length_share: ["Length", "%", 0.1, 3, 0.01, "Scales the leaf length under Look"],
  width_share: ["Width", "%", 0.01, 1.5, 0.01, "A blade's width over its length"],
  widest_share: ["Widest at", "%", 0.1, 0.9, 0.01, "How far along a blade it is widest"],
  point_share: ["Point", "%", 0, 1, 0.01, "From round tips and lobes to drawn-out points"],
  heart_share: ["Heart shape", "%", 0, 0.3, 0.01, "How far the base reaches back past the stalk"],
  stalk_share: ["Stalk", "%", 0, 1.5, 0.01, "The stalk's length over the leaf's"],
  vein_pairs: ["Veins", "pairs", 1, 30, 1, "The side veins. A lobed blade has a lobe on each."],
  lobe_depth_share: ["Lobe depth", "%", 0, 0.9, 0.01, "How far the gaps between lobes cut toward the midrib"],
  tooth_count: ["Teeth", "", 0, 60, 1, "On each side"],
  tooth_depth_share: ["Tooth depth", "%", 0, 0.15, 0.001, "Over the blade's length"],
  leaflet_count: ["Leaflets", "", 1, 60, 1, "Lobes or leaflets, or the needles on a needle's length of shoot"],
  fold_deg: ["Fold", "°", -60, 60, 1, "How far each half rises from the midrib"],
  curl_deg: ["Curl", "°", -90, 90, 1, "How far the tip curls down"],
  underside_pallor_share: ["Pale underside", "%", 0, 1, 0.01, "Up to white with wax or hair"],
  roughness_share: ["Roughness", "%", 0.15, 1, 0.01, "From a gloss to felt"],
  translucency_share: ["Translucency", "%", 0, 1, 0.01, "From leathery, to thin and glowing against the sun"],
};
const SHOOTS: Controls<Shoots> = {
  arrangement: {
    label: "Arrangement",
    hint: "How leaves and side shoots stand on a shoot",
    options: { two_ranked: "Left and right in turn", opposite: "In pairs", spiral: "In a spiral" },
  },
  side_shoot_count: ["Side shoots", "", 0, 30, 1, "On each twig. They have their own, at the same spacing."],
  angle_deg: ["Shoot angle", "°", 10, 90, 1, "The angle at which side shoots leave the twig"],
  flatness_share: ["Flatness", "%", 0, 1, 0.01, "From shoots all round to a flat spray"],
  sag_share: ["Sag", "%", -0.6, 0.9, 0.01, "How far a shoot's tip hangs. Below zero it rises."],
  tufting_share: ["Tufting", "%", 0, 1, 0.01, "From leaves all along a shoot to a tuft at its end"],
  leaf_area_share: ["Leaf area", "%", 0.02, 1.5, 0.01, "The area of a twig's broad leaves, over its length squared"],
  leaf_angle_deg: ["Leaf angle", "°", 10, 100, 1, "Between a leaf and its shoot"],
  leaf_hang_share: ["Leaves hang", "%", -0.5, 1, 0.01, "From standing out stiffly to dangling"],
  leaf_scatter_share: ["Leaves scatter", "%", 0, 1, 0.01, "From blades that all face the sky to any angle"],
};
const CROWN: Controls<Crown> = {
  spray_length_share: [
    "Twig length",
    "%",
    0.3,
    2,
    0.01,
    "Scales that under Look. Shorter twigs come in greater number.",
  ],
  density_share: ["Density", "%", 0.1, 4, 0.01, "Scales the leaf area that is drawn. It changes no growth."],
  massing_share: ["Massing", "%", 0, 1, 0.01, "From twigs all along the branches to separate masses at their ends"],
  patchiness_share: ["Patchiness", "%", 0, 1, 0.01, "Unevenly leaved boughs open holes to the sky"],
  splay_deg: ["Splay", "°", 5, 90, 1, "The angle between a twig and its branch"],
  hanging_share: ["Hanging twigs", "%", 0, 1, 0.01, "The share that hang straight down, as a spruce's do"],
  dead_share: ["Dead boughs", "%", 0, 0.5, 0.001, "The share in deep shade that are brown. In the sun it is a third."],
  sprouting_share: ["Sprouting", "%", 0, 1, 0.01, "How thickly old, bare branches sprout. It clothes a shrub."],
};
const ORGAN: Controls<Organ> = {
  shape: {
    label: "Shape",
    hint: "What it looks like",
    options: {
      flower: "One flower",
      cluster: "A cluster",
      catkin: "A catkin",
      berry: "A berry or a nut",
      cone: "A cone",
      pod: "A pod or a winged seed",
    },
  },
  colour: { label: "Colour", hint: "In even light" },
  count: ["On each twig", "", 0, 60, 0.1, "On the well-lit twigs of a plant that has flowered"],
  length_m: ["Length", "m", 0.003, 0.8, 0.001, "Of one, or of one cluster"],
  width_share: ["Width", "%", 0.03, 2, 0.01, "Over its length"],
  hang_share: ["Hang", "%", 0, 1, 0.01, "From upright to hanging"],
  start_day: ["Appears on", "day", 1, 366, 1, "Of the year. Where January is summer, it is half a year later."],
  duration_days: ["Stays for", "days", 1, 366, 1, "How long it shows"],
};
const ROSETTE: Controls<Rosette> = {
  leaf: {
    label: "Kind",
    hint: "The kind of leaf",
    options: {
      feather: "A palm's frond",
      pinnate: "A fern's, cut once",
      bipinnate: "A fern's, cut twice",
      fleshy: "Fleshy, like an agave's",
      dagger: "Stiff, like a yucca's",
      grass: "Blades of grass",
    },
  },
  width_share: ["Width", "%", 0.02, 0.6, 0.01, "A leaf's width over its length"],
  hang_share: ["Halves hang", "%", -1, 1, 0.01, "How far they hang from the midrib. Below zero they rise."],
  dead_share: ["Dead leaves", "%", 0, 2, 0.01, "Those that stay on, for each living one"],
  dead_colour: { label: "Their colour", hint: "The colour of dead leaves" },
  sleeve_m: ["Sleeve", "m", 0, 3, 0.01, "The length of stem that dead leaves clothe"],
  crownshaft_m: ["Crownshaft", "m", 0, 2.5, 0.01, "The length of the green sheath below a palm's fronds"],
  fruit: {
    label: "Fruit",
    hint: "The kind of fruit",
    options: { nuts: "Nuts", tassels: "Tassels", plumes: "Plumes", spikes: "Spikes", cotton: "Cotton" },
  },
  fruit_count: ["Fruit count", "", 0, 40, 1, "The nuts, tassels or bunches of seed heads on a mature plant"],
  fruit_length_share: ["Fruit length", "%", 0.01, 2, 0.01, "Of a nut, a tassel or a seed head's stalk, over a leaf's"],
  fruit_colour: { label: "Fruit colour", hint: "In even light" },
};
/** As `LeafShape::is_rosette` has them. */
const ROSETTE_SHAPES: LeafShape[] = ["frond", "fern", "sword", "blades"];
const ROSETTE_GROUPS: Group[] = [
  { title: "Rosette", id: "rosette", part: ({ trunk }) => trunk.rosette, controls: ROSETTE },
];
const TWIG_GROUPS: Group[] = [
  { title: "Leaf", id: "leaf", part: ({ twig }) => twig.leaf, controls: LEAF },
  { title: "Shoots", id: "shoots", part: ({ twig }) => twig.shoots, controls: SHOOTS },
  { title: "Crown", id: "crown", part: ({ twig }) => twig.crown, controls: CROWN },
  { title: "Blossom", id: "blossom", part: ({ twig }) => twig.blossom, controls: ORGAN },
  { title: "Fruit", id: "fruit", part: ({ twig }) => twig.fruit, controls: ORGAN },
];

export function FoliageControls({ species }: { species: Species }): JSX.Element {
  const isRosette = ROSETTE_SHAPES.includes(species.appearance.foliage.shape);
  return <MorphologyControls species={species} groups={isRosette ? ROSETTE_GROUPS : TWIG_GROUPS} />;
}
