// Climates and terrains in, and the landscape out.

import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { after, before, describe, it } from "node:test";

import { BrowserStudio } from "../support/browser.js";
import { MARKUP } from "../support/studio.js";

describe("files in and out", () => {
  const studio = new BrowserStudio();
  const months = (cell) => Array.from({ length: 12 }, (_, month) => cell(month));
  async function write(name) {
    await studio.click("#confirm");
    await studio.chooseFile("Export", studio.path(name));
    await studio.shows("body", new RegExp(`${name} is written`));
  }

  before(() => studio.startOnForest());
  after(() => studio.stop());

  it("exports what the command line does, with its filters", async () => {
    await studio.key("Control+e");
    await studio.click("#layer-canopy");
    await studio.click("#export-common-hazel");
    await studio.click("#lod-boughs");
    await write("forest.usda");
    const fromPage = studio.read("forest.usda");
    studio.ecotone(
      "export",
      studio.project,
      "forest.usda",
      "--layer",
      "canopy",
      "--lod",
      "1",
      "--species",
      "norway-spruce,scots-pine,english-oak,european-beech,silver-birch",
    );
    assert.ok(
      fromPage.includes('PointInstancer "scots_pine"') &&
        !fromPage.includes("hazel") &&
        fromPage === studio.read("forest.usda"),
    );
  });

  it("exports a heightmap, and shows the figures to type in", async () => {
    await studio.key("Control+e");
    await studio.choose("#export-kind", "Heightmap");
    await studio.click("#engine-unity");
    await write("heights.raw");
    await studio.shows("#figures", /129 x 129.*Terrain Size X 128.000/s);
    assert.equal(readFileSync(studio.path("heights.raw")).length, 2 * 129 * 129);
    await studio.click("#confirm");
  });

  it("exports a time-lapse, and stays in its year", async () => {
    await studio.key("Control+Shift+e");
    await studio.click("#lapse");
    for (const [name, value] of Object.entries({ width: 160, height: 90, samples: 1, years: 2, frames: 3 }))
      await studio.type(`#picture-${name}`, value);
    await write("frame.png");
    assert.equal(new Set([1, 2, 3].map((frame) => studio.read(`frame_000${frame}.png`))).size, 3);
    assert.ok(!existsSync(studio.path("frame_0004.png")) && (await studio.figure("#year")) === 35);
  });

  it("gives a species the artist's own mesh", async () => {
    await studio.click("#tab-species");
    await studio.click("#species-scots-pine");
    await studio.click("#edit-species");
    await studio.click("#page-look");
    await studio.click("#add-asset");
    await studio.type("#asset-0", "/Game/Pine");
    await studio.click("#apply");
    await studio.offersUndo("Species");
    await studio.save();
    studio.ecotone("export", studio.project, "points.csv", "--engine", "unreal", "--species", "scots-pine");
    assert.match(studio.read("points.csv"), /,scots-pine,\/Game\/Pine\n/);
  });

  it("asks which of a climate file's stations to take", async () => {
    await studio.click("#tab-climate");
    await studio.click("#import-climate");
    const rows = (name, mm) => months((month) => `${name},${month + 1},10,${mm}\n`).join("");
    writeFileSync(studio.path("two.csv"), `name,month,temperature,rain\n${rows("Hill", 100)}${rows(MARKUP, 40)}`);
    await studio.click("#climate-file");
    await studio.chooseFile("Import climate", studio.path("two.csv"));
    await studio.choose("#station", MARKUP);
    await studio.shows("#months", /480$/);
    await studio.click("#confirm");
    await studio.holds("#rainfall-value", 480);
    await studio.save();
  });

  it("asks for a RAW file's columns, and crops and resamples it", async () => {
    writeFileSync(
      studio.path("oblong.r16"),
      Uint16Array.from({ length: 120 * 80 }, (_, cell) => 300 * (cell % 120) + 2 * Math.floor(cell / 120)),
    );
    await studio.key("Control+i");
    await studio.chooseFile("Import terrain", studio.path("oblong.r16"));
    await studio.type("#columns", 120);
    await studio.click("#confirm");
    await studio.shows("#import-facts", /120 × 80 m/);
    await studio.click("#crop");
    await studio.click("#resample");
    await studio.shows("#import-facts", /60 × 40 m, in 30 × 20 cells/);
    await studio.click("#import-confirm");
    await studio.click("#tab-world");
    await studio.shows("#terrain-facts", /60 × 40 m/);
  });
});
