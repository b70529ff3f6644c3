// The viewport, with each presenter. The steps of one presenter build on each other.

import { after, before, describe, it } from "node:test";

import { changedShare, isDarkGreen, isPanel, isWhite, share } from "../support/pixels.js";
import { until } from "../support/wait.js";
import { WindowStudio } from "../support/window.js";

for (const presenter of ["native", "canvas"]) {
  describe(`the studio with the ${presenter} presenter`, () => {
    const studio = new WindowStudio({ presenter, stillSamples: 2 });
    const viewport = () => studio.pixels("#viewport");

    before(() => {
      studio.writeForest();
      return studio.launch(studio.project);
    });
    after(() => studio.stop());

    it("shows the forest", async () => {
      await studio.shows("#display", new RegExp(`^${presenter} viewport`, "i"));
      await studio.displays("a forest", isDarkGreen, 0.06);
    });

    it("shows it die in a drought while it plays, and shows it again after Undo", async () => {
      const wooded = share(await viewport(), isDarkGreen);
      await studio.click("#tab-climate");
      await studio.click("#rainfall", 0.03);
      await studio.click("#speed-fastest");
      await studio.click("#play");
      await until("the forest is gone", async () => share(await viewport(), isDarkGreen) < wooded / 2);
      await studio.click("#play");
      await studio.key("Control+z", "Control+z");
      await studio.holds("#rainfall-value", 900);
      await studio.displays("the forest again", isDarkGreen, 0.06);
    });

    it("orbits, pans and zooms", async () => {
      const places = [
        [0.5, 0.5],
        [0.6, 0.54],
        [0.7, 0.58],
      ];
      const gestures = {
        orbit: () => studio.drag("#viewport", places),
        pan: () => studio.drag("#viewport", places, "right"),
        zoom: () => studio.wheelUp(4),
      };
      for (const [name, gesture] of Object.entries(gestures)) {
        const earlier = await viewport();
        await gesture();
        await until(`the picture answers the ${name}`, async () => changedShare(await viewport(), earlier) > 0.1);
      }
    });

    it("draws the brush on the ground", async () => {
      await studio.click("#tool-erase");
      await studio.type("#radius-value", 20);
      await studio.point("#viewport", 0.7, 0.58);
      await until("the ring is on the display", async () => (await viewport()).filter(isWhite).length > 5);
    });

    it("shows a menu and a dialog over the scene", async () => {
      await studio.click("[data-menu=Edit]");
      await until("the menu is on the display", async () => share(await studio.pixels(".menu"), isPanel) > 0.75);
      await studio.click("#menu-snapshot");
      await until("the dialog is on the display", async () => share(await studio.pixels("dialog"), isPanel) > 0.6);
    });
  });
}
