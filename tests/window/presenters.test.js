// The viewport, with each presenter. The steps of one presenter build on each other.

import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";

import { until } from "./desktop.js";
import { Studio, changed, isDarkGreen, isPanel, isWhite, share } from "./studio.js";

for (const presenter of ["native", "canvas"]) {
  describe(`the studio with the ${presenter} presenter`, () => {
    const studio = new Studio();
    const viewport = () => studio.pixels("#viewport");

    before(async () => {
      await studio.start(presenter);
      await studio.launch();
    });
    after(() => studio.stop());

    it("opens on the valley, growing", async () => {
      await studio.shows("#display", new RegExp(`^${presenter} viewport`, "i"));
      await studio.click("#speed-fastest");
      await studio.reaches("#year", (year) => year >= 35);
      assert.ok((await studio.figure("#plants")) > 1000);
      await studio.displays("a forest", isDarkGreen, 0.06);
    });

    it("lets a drought act while it plays", async () => {
      const plants = await studio.figure("#plants");
      await studio.click("#tab-climate");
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

    it("orbits, pans and zooms", async () => {
      const drag = (button) => [
        "mousedown",
        button,
        "mousemove_relative",
        90,
        20,
        "mousemove_relative",
        90,
        20,
        "mouseup",
        button,
      ];
      for (const gesture of [drag(1), drag(3), ["click", "--repeat", 4, 4]]) {
        const earlier = await viewport();
        await studio.point("#viewport");
        studio.input(...gesture);
        await until(`the picture answers ${gesture.join(" ")}`, async () => changed(await viewport(), earlier) > 0.1);
      }
    });

    it("draws the brush on the ground", async () => {
      await studio.click("#tool-erase");
      await studio.point("#viewport");
      await until("the ring is on the display", async () => (await viewport()).filter(isWhite).length > 5);
    });

    it("shows a menu and a dialog over the scene", async () => {
      await studio.click("[data-menu=File]");
      await until("the menu is on the display", async () => share(await studio.pixels(".menu"), isPanel) > 0.75);
      await studio.click("#menu-new");
      await studio.click("#preset-desert");
      await until("the question is on the display", async () => share(await studio.pixels("dialog"), isPanel) > 0.6);
      await studio.click("#discard");
      await studio.shows("#species", /Saguaro/);
    });
  });
}
