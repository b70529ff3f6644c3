// The site's settings, its brushes and the field viewer.

import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";

import { BrowserStudio } from "../support/browser.js";
import { changedShare, isDarkGreen, share } from "../support/pixels.js";
import { until } from "../support/wait.js";

describe("the site", () => {
  const studio = new BrowserStudio();
  const isBlue = ({ red, green, blue }) => blue > red + 45 && blue > green + 15;
  const meanOf = async (layer) =>
    parseFloat((await studio.text(`#statistics-${layer} > :nth-child(3)`)).replace(",", ""));

  before(async () => {
    await studio.startOnForest();
    await studio.click("#tab-site");
  });
  after(() => studio.stop());

  it("drapes a field on the bare ground, and reads it under the pointer", async () => {
    await studio.choose("#field-0", "Terrain · Elevation");
    await until("the plants are hidden", async () => share(await studio.pixels("#viewport"), isDarkGreen) < 0.01);
    await studio.displays("the low ground in blue", isBlue, 0.03);
    await studio.point("#viewport", 0.5, 0.5);
    await studio.idle();
    await studio.shows("#field-values", /Elevation: 4\d\d m/);
    const [readM, groundM] = [
      /(\d+) m/.exec(await studio.text("#field-values"))[1],
      /(\d+) m high/.exec(await studio.text("#position"))[1],
    ];
    assert.ok(Math.abs(readM - groundM) <= 1);
  });

  it("follows the month, with the year's curve", async () => {
    await studio.choose("#field-0", "Sun · Sun hours");
    await studio.box(".year-curve");
    await studio.click("#span-month");
    await until("June is long", async () => (await meanOf(0)) > 13);
    await studio.click("#field-month", 0.99, 0.5);
    await until("December is short", async () => (await meanOf(0)) < 8);
  });

  it("blends a second field, and exports it", async () => {
    const single = await studio.pixels("#viewport");
    await studio.choose("#field-1", "Terrain · Slope");
    await until("the picture changes", async () => changedShare(await studio.pixels("#viewport"), single) > 0.03);
    await studio.click("#export-field-1");
    await studio.chooseFile("Export field", studio.path("slope.tif"));
    await studio.shows("[role=alert]", /slope.tif is written/);
    studio.ecotone("export", studio.project, "same.tif", "--field", "slope_deg");
    assert.equal(studio.read("slope.tif"), studio.read("same.tif"));
  });

  it("runs the daily cycle, in which sand holds less water than loam", async () => {
    await studio.choose("#field-1", "None");
    await studio.choose("#field-0", "Water · Soil water");
    await studio.click("#water-cycle-daily");
    await studio.click("#span-day");
    await until("loam is moist", async () => (await meanOf(0)) > 110);
    await studio.choose("#soil", "Sand");
    await until("sand is dry", async () => (await meanOf(0)) < 91);
    const { soil, water_cycle } = await studio.save();
    assert.deepEqual([soil, water_cycle], ["sand", "daily"]);
  });

  it("paints a type of soil and a crop", async () => {
    const ACROSS = [
      [0.35, 0.5],
      [0.5, 0.5],
      [0.65, 0.5],
    ];
    const sandMm = await meanOf(0);
    await studio.click("#tool-soil-type");
    await studio.type("#radius-value", 20);
    await studio.choose("#painted-soil", "Clay");
    await studio.drag("#viewport", ACROSS);
    await studio.click("#tab-site");
    await until("clay holds more", async () => (await meanOf(0)) > sandMm + 10);

    await studio.click("#tool-crop");
    await studio.drag("#viewport", ACROSS);
    await studio.idle();
    await studio.grow(2);
    await studio.save();
    assert.deepEqual(
      studio.plants().filter(({ x, y }) => Math.abs(x - 64) < 30 && Math.abs(y - 64) < 8),
      [],
    );
  });
});
