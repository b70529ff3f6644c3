// Each tool, judged by what the command line finds in the saved file.

/* global document, PointerEvent */

import assert from "node:assert/strict";
import { after, afterEach, before, describe, it } from "node:test";

import { BrowserStudio } from "../support/browser.js";
import { isRed } from "../support/pixels.js";
import { until } from "../support/wait.js";

describe("the tools", () => {
  const studio = new BrowserStudio();
  const ACROSS = [
    [0.35, 0.5],
    [0.45, 0.5],
    [0.55, 0.5],
    [0.65, 0.5],
  ];
  const isUnderStroke = ({ x, y }) => Math.abs(x - 64) < 30 && Math.abs(y - 64) < 4;
  let first, underStroke;

  /** Strokes across the middle, and returns the plants that then stand there. */
  async function stroke(label, years = 0) {
    await studio.drag("#viewport", ACROSS);
    await studio.offersUndo(label);
    await studio.idle();
    if (years > 0) await studio.grow(years);
    await studio.save();
    return studio.plants().filter(isUnderStroke);
  }

  async function undoAll() {
    await studio.idle();
    while (await studio.has("#undo:enabled")) {
      await studio.key("Control+z");
      await studio.idle();
    }
  }

  before(async () => {
    await studio.startOnForest();
    [first, underStroke] = [studio.info(), studio.plants().filter(isUnderStroke)];
    assert.ok(underStroke.length > 30);
    await studio.click("#tool-erase");
    await studio.type("#radius-value", 12);
  });
  afterEach(async () => {
    await undoAll();
    assert.equal((await studio.save()).state_hash, first.state_hash);
  });
  after(() => studio.stop());

  it("blocks soil in one step, whose undoing brings the plants back", async () => {
    await studio.click("#tool-blocked");
    assert.deepEqual(await stroke("Paint"), []);
    await studio.displays("the mask", isRed, 0.03);
    await studio.click("#undo");
    await studio.reaches("#plants", (plants) => plants === first.plants);
  });

  it("exports a mask and imports it again", async () => {
    await stroke("Paint");
    const plants = await studio.figure("#plants");
    await studio.click("#export-mask");
    await studio.chooseFile("Export mask", studio.path("mask.png"));
    await studio.shows("[role=alert]", /mask\.png is written/);
    await undoAll();
    await studio.click("#import-mask");
    await studio.chooseFile("Import mask", studio.path("mask.png"));
    await studio.reaches("#plants", (now) => now === plants);
    await studio.click("#clear-mask");
    await studio.offersUndo("Clear mask");
  });

  it("follows a pen's pressure", async () => {
    const tap = (pressure) => {
      const view = document.querySelector("#viewport");
      const { x, y, width, height } = view.getBoundingClientRect();
      const pen = { pointerId: 1, pointerType: "pen", pressure, clientX: x + width / 2, clientY: y + height / 2 };
      for (const type of ["pointerdown", "pointerup"]) view.dispatchEvent(new PointerEvent(type, pen));
    };
    await studio.evaluate(tap, 0.3);
    await studio.offersUndo("Paint");
    assert.equal(await studio.figure("#plants"), first.plants);
    await studio.evaluate(tap, 0.9);
    await studio.reaches("#plants", (plants) => plants < first.plants);
  });

  it("fills by altitude", async () => {
    await studio.click('[data-section="Fill by slope and altitude"] summary');
    await studio.type("#slope-from-value", 0);
    await studio.type("#altitude-from-value", 414);
    await studio.click("#fill");
    await studio.offersUndo("Fill");
    await studio.save();
    const plants = studio.plants();
    assert.ok(plants.some(({ x }) => x < 60) && plants.every(({ x }) => x < 124));
  });

  it("paints poor soil, on which plants die", async () => {
    await studio.grow(8);
    await studio.save();
    const onGoodSoil = studio.plants().filter(isUnderStroke);
    await undoAll();
    await studio.click("#tool-soil");
    await studio.type("#quality-value", 0);
    await studio.type("#strength-value", 100);
    assert.ok((await stroke("Paint", 8)).length < 0.6 * onGoodSoil.length);
  });

  it("paints empty land, which stays empty", async () => {
    await studio.click("#tool-density");
    await studio.click("#paint-empty");
    assert.deepEqual(await stroke("Paint", 5), []);
  });

  it("keeps ground for a species", async () => {
    await studio.click("#tool-erase");
    assert.deepEqual(await stroke("Erase"), []);
    await studio.click("#tool-share");
    await studio.choose("#brush-species", "English oak");
    assert.deepEqual([...new Set((await stroke("Paint", 10)).map((plant) => plant.species))], ["english-oak"]);
  });

  it("plants grown trees", async () => {
    await studio.click("#tool-plant");
    await studio.click("#plant-size", 0.97);
    await studio.type("#spacing-value", 3);
    assert.ok((await stroke("Plant")).some((plant) => plant.species === "english-oak" && plant.height > 22));
  });

  it("thins", async () => {
    await studio.click("#tool-thin");
    const left = (await stroke("Thin")).length / underStroke.length;
    assert.ok(left > 0.35 && left < 0.85, `${left} is left`);
  });

  it("picks a plant, and locks, moves and deletes it", async () => {
    await studio.click("#tool-select");
    await studio.click("#viewport");
    await studio.shows("#plant", /Age\d+ years?Height[\d.]+ m.*Light\d+%/);
    await studio.click("#lock");
    await studio.shows("#verdict", /locked/);
    for (const field of ["#plant-east", "#plant-north"]) {
      await studio.type(field, 64);
      await studio.idle();
      await studio.holds(field, "64.0");
    }
    await studio.drag("#viewport", [
      [0.5, 0.5],
      [0.55, 0.5],
      [0.65, 0.5],
    ]);
    await until("it has moved east", async () => (await studio.value("#plant-east")) > 90);
    await studio.idle();
    await studio.key("Delete");
    await studio.reaches("#plants", (plants) => plants === first.plants - 1);
    await studio.lacks("#plant");
  });

  // The viewport draws only when a test looks, so here its picture lags as it does on a slow adapter.
  for (const [picture, isReplanted] of [
    ["bare ground", false],
    ["a tree that is gone", true],
  ]) {
    it(`picks a plant that Undo has brought back, while the picture still shows ${picture}`, async () => {
      await studio.click("#tool-erase");
      await stroke("Erase");
      if (isReplanted) {
        await studio.click("#tool-plant");
        await stroke("Plant");
      }
      await studio.pixels("#viewport");
      await undoAll();
      await studio.click("#tool-select");
      await studio.click("#viewport");
      await studio.idle();
      assert.ok(await studio.has("#plant"));
      await studio.key("Escape");
      await studio.lacks("#plant");
    });
  }

  it("moves the detail region by its handle", async () => {
    await studio.click("#tool-region");
    await studio.type("#region-width", 60);
    await studio.offersUndo("Detail region");
    await studio.drag("#viewport", [
      [0.5, 0.5],
      [0.45, 0.5],
      [0.2, 0.5],
    ]);
    await studio.holds("#region-east", "30.0");
    assert.deepEqual((await studio.save()).region, [0, 0, 60, 128]);
  });

  it("draws an obstacle, and resizes it by a corner", async () => {
    await studio.click("#tool-obstacle");
    await studio.drag("#viewport", [
      [0.45, 0.4],
      [0.5, 0.5],
      [0.55, 0.6],
    ]);
    await studio.offersUndo("Obstacle");
    await studio.box("#obstacle-height");
    const [width, plants] = [
      Number(await studio.value("#obstacle-width")),
      await studio.reaches("#plants", (now) => now < first.plants),
    ];
    await studio.drag("#viewport", [
      [0.55, 0.6],
      [0.6, 0.6],
      [0.65, 0.6],
    ]);
    await studio.reaches("#plants", (now) => now < plants);
    assert.ok(Math.abs((await studio.value("#obstacle-width")) / width - 2) < 0.2);
    assert.equal((await studio.save()).obstacles, 1);
  });
});
