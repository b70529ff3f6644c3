// The landscape that the studio starts with, and starting another. The steps build on each other.

import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";

import { BrowserStudio } from "../support/browser.js";
import { isDarkGreen } from "../support/pixels.js";

describe("the first start", () => {
  const studio = new BrowserStudio();

  before(() => studio.launch());
  after(() => studio.stop());

  it("opens on the valley, growing", async () => {
    await studio.click("#speed-fastest");
    // The pause falls in no fixed year, so the wait is until well after the canopy has closed.
    await studio.reaches("#year", (year) => year >= 50);
    await studio.click("#play[aria-label=Pause]");
    assert.ok((await studio.figure("#plants")) > 1000);
    await studio.displays("a forest", isDarkGreen, 0.06);
  });

  it("lets a drought act while it plays", async () => {
    const plants = await studio.figure("#plants");
    await studio.click("#tab-climate");
    await studio.click("#play[aria-label=Play]");
    await studio.click("#rainfall", 0.03);
    await studio.reaches("#plants", (now) => now < plants / 4);
  });

  it("undoes the drought with the years since, and steps", async () => {
    await studio.click("#undo");
    await studio.holds("#rainfall-value", 900);
    await studio.box("#play[aria-label=Play]");
    const year = await studio.figure("#year");
    await studio.click("#step");
    await studio.reaches("#year", (now) => now === year + 1);
    await studio.displays("the forest again", isDarkGreen, 0.06);
  });

  it("asks before it gives that up for a preset", async () => {
    await studio.click("[data-menu=File]");
    await studio.click("#menu-new");
    await studio.click("#preset-desert");
    await studio.click("#discard");
    await studio.shows("#species", /Saguaro/);
  });
});
