import { expect, test } from "vitest";

import { COLOUR_MAPS, sampleRamp, speciesColour } from "./palette";

test("a hundred species have a hundred colours", () => {
  const colours = Array.from({ length: 100 }, (_, index) => speciesColour(index));
  expect(colours.filter((colour) => !/^#[\da-f]{6}$/.test(colour))).toEqual([]);
  expect(new Set(colours).size).toBe(100);
});

test("a ramp mixes its neighbours, and holds its ends", () => {
  const samples = [-1, 0.25, 0.5, 1, 2].map((share) => sampleRamp(["#000000", "#c86400", "#ffffff"], share));
  expect(samples).toEqual(["rgb(0,0,0)", "rgb(100,50,0)", "rgb(200,100,0)", "rgb(255,255,255)", "rgb(255,255,255)"]);
});

test.each(Object.entries(COLOUR_MAPS))("%s grows steadily lighter or darker", (_, colours) => {
  const channel = (colour: string, start: number): number => parseInt(colour.slice(start, start + 2), 16);
  // Rec. 709.
  const lumas = colours.map((hex) => 0.2126 * channel(hex, 1) + 0.7152 * channel(hex, 3) + 0.0722 * channel(hex, 5));
  const rising = [...lumas].sort((a, b) => a - b);
  expect([rising, [...rising].reverse()]).toContainEqual(lumas);
});
