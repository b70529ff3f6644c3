// Input that only a real window has, on a display of twice the scale: X's pointer and keys, the clipboard and drops.

/* global document */

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { after, before, describe, it } from "node:test";

import { isPanel, isRed, share } from "../support/pixels.js";
import { until } from "../support/wait.js";
import { WindowStudio } from "../support/window.js";

describe("input at twice the scale", () => {
  const studio = new WindowStudio({ scale: 2 });
  const months = (cell) => Array.from({ length: 12 }, (_, month) => cell(month));
  let plants;

  before(async () => {
    await studio.startOnForest();
    plants = await studio.figure("#plants");
  });
  after(() => studio.stop());

  it("paints where the pointer is dragged, and picks a plant as soon as that is undone", async () => {
    await studio.click("#tool-blocked");
    await studio.type("#radius-value", 12);
    await studio.drag("#viewport", [
      [0.35, 0.5],
      [0.5, 0.5],
      [0.65, 0.5],
    ]);
    await studio.save();
    assert.deepEqual(
      studio.plants().filter(({ x, y }) => Math.abs(x - 64) < 30 && Math.abs(y - 64) < 4),
      [],
    );
    await studio.displays("the mask", isRed, 0.03);
    await studio.key("Control+z", "v");
    await studio.reaches("#plants", (now) => now === plants);
    await studio.click("#viewport");
    await studio.shows("#plant", /Age\d+ years?/);
  });

  it("can be used by keyboard alone", async () => {
    await studio.click("#tab-tool");
    await studio.key("e", "]", "F6");
    await studio.holds("#radius-value", "15.0");
    await until("the viewport has the focus", () => studio.evaluate(() => document.activeElement.id === "viewport"));
    await studio.key("Enter");
    await studio.offersUndo("Erase");
    await studio.key("F10", "ArrowRight");
    await until("Edit has the focus", () => studio.evaluate(() => document.activeElement.dataset.menu === "Edit"));
    await studio.key("ArrowDown");
    await studio.box("#menu-undo[data-highlighted]");
    await studio.key("Enter");
    await studio.reaches("#plants", (now) => now === plants);
  });

  it("takes a pasted climate", async () => {
    await studio.click("#tab-climate");
    await studio.click("#import-climate");
    await studio.copy(`Temperature\t${months(() => "4,5").join("\t")}\nRain\t${months(() => 50).join("\t")}`);
    await studio.click("#climate-text");
    await studio.key("Control+v");
    await studio.shows("#months", /°C(4\.5){13}mm(50){12}600/);
    await studio.click("#cancel");
  });

  it("tells a dropped plant list from a climate, and takes a dropped terrain", async () => {
    writeFileSync(studio.path("my plänts.csv"), "Species;X;Y\nscots-pine;20;20\nscots-pine;40;20\n");
    await studio.drop(studio.path("my plänts.csv"));
    await studio.reaches("#plants", (now) => now === plants + 2);
    const rows = (name, mm) => months((month) => `${name},${month + 1},10,${mm}\n`).join("");
    writeFileSync(studio.path("two.csv"), `name,month,temperature,rain\n${rows("Hill", 100)}${rows("Dale", 40)}`);
    await studio.drop(studio.path("two.csv"));
    await studio.choose("#station", "Hill");
    await studio.shows("#months", /1,?200$/);
    await studio.click("#cancel");
    await studio.drop(studio.path("hill.asc"));
    await studio.shows("#import-facts", /128 × 128 m/);
    await studio.key("Escape");
    await studio.lacks("#import-facts");
  });

  it("plays and pauses by Space after a click, and presses a button that Tab has reached", async () => {
    await studio.click("#speed-slow");
    for (const offer of ["Pause", "Play"]) {
      await studio.key("Space");
      await studio.box(`#play[aria-label=${offer}]`);
    }
    await studio.key("Tab", "Space");
    await studio.box("#speed-normal[aria-pressed=true]");
    await studio.box("#play[aria-label=Play]");
  });

  it("resizes a panel, from which the viewport draws back", async () => {
    const { width } = await studio.box("aside");
    await studio.drag("#side-divider", [
      [0.5, 0.5],
      [-10, 0.5],
      [-20, 0.5],
    ]);
    await until("it is wider", async () => (await studio.box("aside")).width > width + 40);
    const gained = { ...(await studio.box("aside")), width: 40 };
    await until("it is on the display", () => share(studio.pixelsWithin(gained), isPanel) > 0.5);
  });
});
