// An artist's whole job, from a terrain's file to the reopened project. The steps build on each other.

/* global document, window */

import assert from "node:assert/strict";
import { readdirSync, writeFileSync } from "node:fs";
import { after, before, describe, it } from "node:test";

import { isDarkGreen, isGreen, isRed } from "../support/pixels.js";
import { MARKUP } from "../support/studio.js";
import { until } from "../support/wait.js";
import { WindowStudio } from "../support/window.js";

describe("an artist's job", () => {
  const studio = new WindowStudio();
  const panels = async () => {
    await studio.click("#tab-versions");
    await studio.box('[data-snapshot="Dry"] img');
    const versions = await studio.texts("[data-snapshot] .two-lines");
    await studio.click("#tab-species");
    await studio.click("#species-scots-pine");
    await studio.box("#species li:last-child img");
    await studio.shows("#timeline .chart-legend", /^Year 55/);
    return [
      versions,
      ...(await Promise.all(
        ["#species", "#year", "#plants", "#timeline .chart-legend"].map((part) => studio.text(part)),
      )),
    ];
  };
  const autosavedYears = () => {
    const folder = "app.ecotone.studio/recovery";
    return readdirSync(studio.path(folder)).map(
      (work) => JSON.parse(studio.read(`${folder}/${work}/origin.json`)).year,
    );
  };
  let wetPlants, panelsOnQuitting;

  before(() => studio.launch());
  after(() => studio.stop());

  it("opens on a landscape that grows", async () => {
    await studio.reaches("#year", (year) => year > 0);
    await studio.click("#play[aria-label=Pause]");
    await studio.displays("the valley", isGreen, 0.06);
  });

  it("imports a terrain, with a preview and its units", async () => {
    await studio.click("#import");
    await studio.chooseFile("Import terrain", studio.writeTerrain());
    await studio.box("img.relief");
    await studio.shows("#import-facts", /128 × 128 m.*from 396 to 423 m/);
    await studio.click("#height-feet");
    await studio.shows("#import-facts", /from 121 to 129 m/);
    await studio.click("#import-confirm");
    await studio.click("#tab-world");
    await studio.shows("#terrain-facts", /128 × 128 m.*121 to 129 m/);
    await studio.type("#seed-rain-per-ha-value", 3);
    assert.deepEqual([await studio.figure("#year"), await studio.figure("#plants")], [0, 0]);
  });

  it("duplicates and changes a species, whose name stays text", async () => {
    await studio.click("#tab-species");
    await studio.click("#species-silver-birch");
    await studio.click("#duplicate-species");
    await studio.reaches("#measures", (heightM) => heightM > 18);
    await studio.type("#name", MARKUP);
    await studio.type("#height-value", 9);
    await studio.reaches("#measures", (heightM) => heightM < 11);
    await studio.click("#apply");
    await studio.shows("#species li:last-child", new RegExp(`^${MARKUP.replace(/[()]/g, "\\$&")}`));
    assert.equal(await studio.text("img[src=x]"), null);
  });

  it("runs no inline script, and can reach no more of the system than it needs", async () => {
    const inject = () => {
      document.body.append(Object.assign(document.createElement("script"), { text: "window.ran = true" }));
      return window.ran ?? false;
    };
    assert.equal(await studio.evaluate(inject), false);
    const setTitle = () => window.__TAURI_INTERNALS__.invoke("plugin:window|set_title", { value: "x" }).catch(String);
    assert.match(await studio.evaluate(setTitle), /not allowed/);
  });

  it("drags the climate graph", async () => {
    await studio.click("#tab-climate");
    await studio.drag("#month-mm-7", [
      [0.5, 0.5],
      [0.5, 0.2],
      [0.5, -0.3],
    ]);
    await until("the year is wetter", async () => (await studio.value("#rainfall-value")) > 920);
  });

  it("paints a road, and grows a forest beside it", async () => {
    await studio.lookFromTheTop();
    await studio.click("#tool-road");
    for (const across of [0.28, 0.5, 0.72]) await studio.click("#viewport", across, 0.5);
    await studio.click("#lay-road");
    await studio.offersUndo("Road");
    await studio.grow(30);
    await studio.displays("a forest", isDarkGreen, 0.1);
  });

  it("keeps snapshots, and branches with less rain", async () => {
    await studio.snapshot("Young");
    await studio.grow(25);
    await studio.snapshot("Wet");
    wetPlants = await studio.figure("#plants");
    await studio.click('[data-snapshot="Young"] .item');
    await studio.click("#branch");
    await studio.type("#snapshot-name", "Drying");
    await studio.click("#confirm");
    await studio.box('[data-snapshot="Drying"]');
    await studio.reaches("#year", (year) => year === 30);
    await studio.click("#tab-climate");
    await studio.type("#rainfall-value", 430);
    await studio.grow(25);
    await studio.snapshot("Dry");
    assert.notEqual(await studio.figure("#plants"), wetPlants);
  });

  it("compares the two", async () => {
    await studio.choose("#before", "Wet");
    await studio.choose("#after", "Dry");
    await studio.click("#compare");
    await studio.shows("#settings-diff", /^Rainfall9\d\d → 430 mm$/);
    await studio.shows("#by-species", /European beech/);
    const rows = await studio.evaluate(() =>
      [...document.querySelectorAll("#by-species tr")].map((row) =>
        [...row.cells].map((cell) => cell.textContent.replace(",", "")),
      ),
    );
    const [, inWet, inDry, change] = rows.find(([name]) => name === "European beech");
    assert.ok(inDry < inWet / 50, `beech holds on only where water gathers: ${inWet} to ${inDry}`);
    assert.equal(change, `−${inWet - inDry}`);
    await studio.shows("#transect", /Wet[\d.]+Dry[\d.]+/);
    await studio.click("#compare-changes");
    await studio.displays("the dead", isRed, 0.08);
    await studio.click("#end-comparison");
  });

  it("undoes and redoes", async () => {
    const dryPlants = await studio.figure("#plants");
    await studio.box("#play");
    await studio.key("Control+z");
    await studio.reaches("#year", (year) => year === 30);
    await studio.key("Control+z", "Control+z");
    await studio.reaches("#plants", (plants) => plants === wetPlants);
    await studio.key("Control+Shift+z", "Control+Shift+z", "Control+Shift+z");
    await studio.reaches("#plants", (plants) => plants === dryPlants);
  });

  it("is asked to save on quitting", async () => {
    panelsOnQuitting = await panels();
    await studio.key("Control+q");
    await studio.click("#save-first");
    await studio.chooseFile("Save project", studio.project);
    await until("the window has closed", () => !studio.findWindow("^Ecotone$"));
    await studio.quit();
    assert.match(
      studio.ecotone("snapshot", studio.project, "list"),
      /^Young: .*\nWet: .*from Young\nDrying: .*from Young\nDry: .*from Drying\n$/,
    );
    const plants = studio.plants();
    assert.ok(plants.some((plant) => plant.species === "img-src-x-onerror-alert-1"));
    assert.equal(plants.filter(({ x, y }) => Math.abs(x - 64) < 45 && Math.abs(y - 64) < 2).length, 0);
  });

  it("reopens it from the recent projects, and finds it all as it was", async () => {
    const hash = studio.info().state_hash;
    await studio.launch();
    await studio.click("#recent button");
    await studio.shows("#document", /^forest\.ecotone$/);
    assert.deepEqual(await panels(), panelsOnQuitting);
    assert.equal((await studio.save()).state_hash, hash);
  });

  it("refuses a foreign file as text, and keeps the project", async () => {
    writeFileSync(studio.path("<b>notes.ecotone"), "Dear diary");
    await studio.key("Control+o");
    await studio.chooseFile("Open project", studio.path("<b>notes.ecotone"));
    await studio.shows("[role=alert]", /<b>notes\.ecotone: this is not an Ecotone project/);
    assert.equal(await studio.figure("#year"), 55);
  });

  it("gets unsaved work back after a crash", async () => {
    await studio.click("#step");
    await until("it is autosaved", () => autosavedYears().includes(56));
    await studio.quit("SIGKILL");
    await studio.launch();
    await studio.shows("dialog", /forest\.ecotoneYear 56/);
    await studio.click(".recover");
    await studio.shows("#document", /^forest\.ecotone · unsaved$/);
    assert.equal(studio.info().year, 55);
    assert.equal((await studio.save()).year, 56);
  });
});
