// The colours that charts, legends and the viewport share.

import { clamp } from "./numbers";

type Ramp = [string, string, string, string, string];

const SPECIES = [
  "#4f9ddc",
  "#f0923b",
  "#d9c94a",
  "#5dbb63",
  "#e8e4d8",
  "#c877d9",
  "#e2605c",
  "#4cc7c0",
  "#a8825a",
  "#f2a1c0",
  "#8b8df0",
  "#a9d665",
];

export const AGE: Ramp = ["#f4ec6a", "#6cd06a", "#27a29a", "#3d66b0", "#7a3aa8"];
export const VIGOUR: Ramp = ["#d2372e", "#ef8b3c", "#eddc70", "#83c96a", "#1f9ea8"];
export const FATES = { dead: "#f0503c", unchanged: "#8a8f94", grown: "#4f9ddc", new: "#a6e84a" };
export const LOSS_TO_GAIN: Ramp = ["#b5371f", "#eb9a5e", "#ecebe6", "#66b7c4", "#1d5fa8"];
/** For fields. Each grows steadily lighter or darker, so that it reads without colour too. */
export const COLOUR_MAPS = {
  Spectrum: ["#3b1f63", "#35599a", "#24998f", "#72cb5a", "#f4ec6a"],
  Heat: ["#171a45", "#6d2a7d", "#cf4750", "#f79b32", "#fcf3b0"],
  Water: ["#f3e6bd", "#a8d6b4", "#49afc6", "#2a68b3", "#172566"],
  Growth: ["#f0e2b6", "#c3d175", "#6cb150", "#2a7d43", "#0e4431"],
  Grey: ["#17191b", "#f2f2f0"],
} satisfies Record<string, string[]>;
export type ColourMap = keyof typeof COLOUR_MAPS;
export const VERSIONS: [string, string] = ["#f0a24f", "#62b6f0"];
export const ACCENT = "#b4e07c";
export const WHITE = "#ffffff";
export const WARM = "#ea9260";
export const WET = "#5fa3dc";

/** In radians. Hues that are this far apart stay distinct for longest. */
const GOLDEN_ANGLE = 2.4;

/** By the species' place in the project. Past the listed colours, the channels are a third of a turn apart. */
export function speciesColour(index: number): string {
  const channel = (phase: number): string =>
    Math.round(165 + 75 * Math.cos(GOLDEN_ANGLE * index + phase))
      .toString(16)
      .padStart(2, "0");
  return SPECIES[index] ?? `#${channel(0)}${channel(2.1)}${channel(4.2)}`;
}

/** The colour at a share of the way along evenly spaced `#rrggbb` colours. */
export function sampleRamp(colours: string[], share: number): string {
  const place = clamp(share, 0, 1) * (colours.length - 1);
  const [below, above] = [colours[Math.floor(place)], colours[Math.ceil(place)]];
  const channel = (colour: string | undefined, start: number): number =>
    parseInt(colour?.slice(start, start + 2) ?? "0", 16);
  const mixed = [1, 3, 5].map(
    (start) => channel(below, start) + (place % 1) * (channel(above, start) - channel(below, start)),
  );
  return `rgb(${mixed.map(Math.round).join()})`;
}
