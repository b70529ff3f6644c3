// The tools, and what the workspace's choices make of them.

import {
  Ban,
  Blend,
  Box,
  Eraser,
  Grip,
  Layers,
  type LucideIcon,
  MousePointer2,
  Route,
  Scissors,
  Shovel,
  Sprout,
  SquareDashed,
  Wheat,
} from "lucide-react";

import type { Mask, Tool } from "../bindings";
import { type BrushName, type ToolName, type Workspace, choose } from "../state/workspace";

export const MAX_RADIUS_M = 1_000;

interface ToolInfo {
  name: ToolName;
  label: string;
  key: string;
  icon: LucideIcon;
  about: string;
  /** For the status bar. */
  help: string;
}

const BRUSH_HELP = "[ and ] size the brush · Middle-drag to orbit · Right-drag to pan";
const MASK_HELP = `Drag to paint · Ctrl paints it out · ${BRUSH_HELP}`;

export const TOOLS: [ToolInfo, ...ToolInfo[]] = [
  {
    name: "select",
    label: "Pick",
    key: "V",
    icon: MousePointer2,
    about: "Click a plant to see what it is and what limits it. Drag its foot to move it.",
    help: "Click a plant · Drag to orbit · Right-drag to pan · Wheel to zoom",
  },
  {
    name: "blocked",
    label: "Blocked soil",
    key: "B",
    icon: Ban,
    about: "Nothing grows on blocked soil, and what stands there is removed.",
    help: MASK_HELP,
  },
  {
    name: "soil",
    label: "Soil quality",
    key: "Q",
    icon: Shovel,
    about: "Poor soil stunts plants, and leaves the ground to undemanding species. All soil starts good.",
    help: MASK_HELP,
  },
  {
    name: "soil-type",
    label: "Soil type",
    key: "Y",
    icon: Layers,
    about:
      "Soils differ in how much rain soaks in and how long they hold it. The Site panel sets the soil of unpainted ground.",
    help: MASK_HELP,
  },
  {
    name: "crop",
    label: "Crop",
    key: "C",
    icon: Wheat,
    about: "A field that is sown each year. Its plants are removed, and no others seed there.",
    help: MASK_HELP,
  },
  {
    name: "density",
    label: "Density",
    key: "F",
    icon: Grip,
    about: "Sparse land keeps groves with open ground between them. It acts at once, and on all later growth.",
    help: MASK_HELP,
  },
  {
    name: "share",
    label: "Species share",
    key: "H",
    icon: Blend,
    about: "Keeps ground for one species: it is sown there, and others seed less. Plants that stand there stay.",
    help: MASK_HELP,
  },
  {
    name: "plant",
    label: "Plant",
    key: "P",
    icon: Sprout,
    about: "Sets out seedlings or grown plants. A click with a small brush places a single one.",
    help: `Click or drag to plant · Ctrl erases this species · ${BRUSH_HELP}`,
  },
  {
    name: "erase",
    label: "Erase",
    key: "E",
    icon: Eraser,
    about: "Removes all plants under the brush, but for locked ones. Others can seed there again.",
    help: `Drag to erase · ${BRUSH_HELP}`,
  },
  {
    name: "thin",
    label: "Thin",
    key: "T",
    icon: Scissors,
    about: "Each stroke removes a share of the plants under it.",
    help: `Drag to thin · ${BRUSH_HELP}`,
  },
  {
    name: "road",
    label: "Road",
    key: "R",
    icon: Route,
    about: "Click along the way, and drag a point to move it. A road is bare, blocked soil.",
    help: "Click to add a point · Enter or a double click lays the road · Delete takes a point back",
  },
  {
    name: "region",
    label: "Detail region",
    key: "G",
    icon: SquareDashed,
    about: "Plants grow branch by branch within it. Those outside live by a simpler model.",
    help: "Drag a corner to resize the region · Drag its middle to move it",
  },
  {
    name: "obstacle",
    label: "Obstacles",
    key: "O",
    icon: Box,
    about: "Boxes, such as buildings, that plants grow around. Drag on the ground to draw one.",
    help: "Drag to draw a box · Click one to choose it, then drag its handles",
  },
];

export function toolNamed(name: ToolName): ToolInfo {
  return TOOLS.find((tool) => tool.name === name) ?? TOOLS[0];
}

export function takeTool(tool: ToolName): void {
  choose({ tool, tab: "tool", moved: null });
}

export function isBrush(tool: ToolName): tool is BrushName {
  return !["select", "road", "region", "obstacle"].includes(tool);
}

/** The mask that the present tool paints, with the value that it paints and that of unpainted ground. */
export function paintOf({ tool, values, species }: Workspace): { mask: Mask; value: number; unpainted: number } | null {
  switch (tool) {
    case "blocked":
      return { mask: { kind: "blocked" }, value: values.blocked, unpainted: 0 };
    case "soil":
      return { mask: { kind: "soil_quality" }, value: values.soil, unpainted: 1 };
    case "soil-type":
      return { mask: { kind: "soil_type" }, value: values["soil-type"], unpainted: 0 };
    case "crop":
      return { mask: { kind: "crop" }, value: values.crop, unpainted: 0 };
    case "density":
      return { mask: { kind: "density" }, value: values.density, unpainted: 1 };
    case "share":
      return { mask: { kind: "share", species }, value: values.share, unpainted: 0 };
    default:
      return null;
  }
}

export function strokeTool(choices: Workspace, isInverted: boolean): Tool {
  const { tool, species, onlySpecies, plantSize, spacingM } = choices;
  const paint = paintOf(choices);
  if (paint)
    return {
      type: "paint",
      mask: paint.mask,
      value: !isInverted ? paint.value : paint.value === paint.unpainted ? 1 - paint.unpainted : paint.unpainted,
    };
  if (tool === "plant")
    return isInverted ? { type: "erase", species } : { type: "plant", species, size: plantSize, spacing_m: spacingM };
  return { type: tool === "thin" ? "thin" : "erase", species: onlySpecies };
}
