// A species' own pictures, twigs and trunk, and stills for compositing.

/* global document */

import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { after, before, describe, it } from "node:test";

import { BrowserStudio } from "../support/browser.js";
import { changedShare } from "../support/pixels.js";
import { until } from "../support/wait.js";

/** A red disc on white paper, as an uncompressed Targa. */
function leafOnPaper(side) {
  const header = [0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, side, 0, side, 0, 24, 0];
  const isLeaf = (at) => Math.hypot((at % side) - side / 2, Math.floor(at / side) - side / 2) < side / 4;
  const pixels = Array.from({ length: side * side }, (_, at) => (isLeaf(at) ? [20, 20, 200] : [245, 245, 245]));
  return Buffer.from([...header, ...pixels.flat()]);
}

describe("a species' look", () => {
  const studio = new BrowserStudio();
  const oakInFile = () => {
    studio.ecotone("export", studio.project, "species.json");
    return JSON.parse(studio.read("species.json")).find((species) => species.id === "english-oak");
  };
  async function editOak(page) {
    await studio.click("#tab-species");
    await studio.click("#species-english-oak");
    await studio.click("#edit-species");
    await studio.click(`#page-${page}`);
  }
  async function apply() {
    await studio.click("#apply");
    await studio.lacks("#editor");
    await studio.save();
  }
  const leafWidthPx = () => studio.evaluate(() => document.querySelector("img.own-image.leaf")?.naturalWidth);

  before(() => studio.startOnForest());
  after(() => studio.stop());

  it("takes the artist's leaf, into the project and the library, until Undo", async () => {
    writeFileSync(studio.path("leaf.tga"), leafOnPaper(128));
    writeFileSync(studio.path("notes.png"), "no picture");
    await editOak("look");
    await studio.click("#import-bark");
    await studio.chooseFile("Import a picture of bark", studio.path("notes.png"));
    await studio.shows("body", /notes\.png: it is not a PNG/);
    await studio.click("#import-leaf");
    await studio.chooseFile("Import a picture of a leaf", studio.path("leaf.tga"));
    await studio.shows("body", /cut from its background/);
    await until("the cropped leaf is shown", async () => (await leafWidthPx()) === 63);
    await apply();
    const { images } = oakInFile();
    assert.match(images.leaf, /^data:image\/png;base64,/);
    assert.equal(images.bark, undefined);

    await studio.click("#keep-species");
    await studio.shows("body", /is in your library/);
    await studio.click("#undo");
    await studio.save();
    assert.equal(oakInFile().images, undefined);
    await studio.click("#library");
    await studio.click("#source-mine");
    await studio.box("#personal-english-oak");
    await studio.click("#export-shown");
    await studio.chooseFile("Export species", studio.path("mine.json"));
    await studio.shows("body", /mine\.json is written/);
    assert.deepEqual(JSON.parse(studio.read("mine.json"))[0].images, images);
    await studio.click("#close");
  });

  it("changes a twig, and goes back to the built-in one", async () => {
    await editOak("foliage");
    await studio.type("#leaf-tooth_count-value", 33);
    await apply();
    assert.equal(oakInFile().morphology.twig.leaf.tooth_count, 33);
    await editOak("foliage");
    await studio.holds("#leaf-tooth_count-value", 33);
    await studio.click("#reset-morphology");
    await apply();
    assert.equal(oakInFile().morphology, undefined);
  });

  it("accepts both ends of every slider of the twig and the trunk", async () => {
    await editOak("foliage");
    await studio.type("#age-value", 5);
    for (const page of ["foliage", "trunk"]) {
      await studio.click(`#page-${page}`);
      await studio.idle();
      const sliders = await studio.evaluate(() => {
        for (const section of document.querySelectorAll("#editor details")) section.open = true;
        return [...document.querySelectorAll("#editor input[type=range]")].map((slider) => slider.id);
      });
      assert.ok(sliders.length > 5);
      for (const end of ["Home", "End"]) {
        for (const id of sliders) {
          await studio.evaluate((id) => document.getElementById(id).focus(), id);
          await studio.key(end);
        }
        await studio.idle();
        assert.equal(await studio.text("#editor [role=alert]"), null);
      }
    }
    await studio.click("#revert");
    await studio.click("#close-editor");
  });

  it("looks at the bark from close by, even after the artist has moved the camera", async () => {
    await editOak("trunk");
    await studio.type("#age-value", 20);
    await studio.drag("#viewport", [
      [0.5, 0.5],
      [0.52, 0.5],
    ]);
    const whole = await studio.pixels("#viewport");
    await studio.click("#framing-bark");
    await until("the picture changes", async () => changedShare(await studio.pixels("#viewport"), whole) > 0.1);
    await studio.click("#close-editor");
  });

  it("ends the land at the terrain's edge", async () => {
    await studio.click("#tab-world");
    await studio.click("#view-terrain");
    const withHorizon = await studio.pixels("#viewport");
    await studio.click("#horizon");
    await until("the picture changes", async () => changedShare(await studio.pixels("#viewport"), withHorizon) > 0.03);
  });

  it("exports a 16-bit PNG with its passes", async () => {
    await studio.key("Control+Shift+e");
    await studio.choose("#picture-format", "PNG, 16 bits");
    await studio.click("#passes");
    for (const [name, value] of Object.entries({ width: 96, height: 54, samples: 1 }))
      await studio.type(`#picture-${name}`, value);
    await studio.click("#confirm");
    await studio.chooseFile("Export", studio.path("still.png"));
    await studio.shows("body", /still\.png is written/);
    const BIT_DEPTH_AT = 24;
    assert.equal(readFileSync(studio.path("still.png"))[BIT_DEPTH_AT], 16);
    assert.ok(["depth", "normal", "species"].every((pass) => existsSync(studio.path(`still_${pass}.png`))));
  });
});
