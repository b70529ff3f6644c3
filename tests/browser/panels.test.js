// Each panel, judged by what the command line finds in the saved file.

/* global document */

import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";

import { BrowserStudio } from "../support/browser.js";
import { isDarkGreen, isRed, share } from "../support/pixels.js";
import { MARKUP } from "../support/studio.js";
import { until } from "../support/wait.js";

describe("the panels", () => {
  const studio = new BrowserStudio();
  const listsSpecies = (test) =>
    until(`the library passes ${test}`, async () => test(await studio.texts("#shelf .card")));
  const speciesInFile = (id) => {
    studio.ecotone("export", studio.project, "species.json");
    return JSON.parse(studio.read("species.json")).find((species) => species.id === id);
  };

  before(() => studio.startOnForest());
  after(() => studio.stop());

  it("gives every control a name, a tooltip and a stop for the Tab key", async () => {
    const faults = () =>
      [...document.querySelectorAll("button, input, select, .handle")]
        .filter((control) => !control.closest("[role=menubar], [role=tablist]"))
        .filter(
          (control) =>
            control.tabIndex < 0 ||
            !(control.closest("[title]") || control.querySelector("title")) ||
            !(control.ariaLabel || control.textContent || control.labels[0]),
        )
        .map((control) => control.outerHTML);
    const tools = await studio.evaluate(() =>
      [...document.querySelectorAll("nav button")].map((tool) => `#${tool.id}`).reverse(),
    );
    const pages = [
      "#edit-species",
      "#page-habitat",
      "#page-look",
      "#page-foliage",
      "#page-trunk",
      "#page-advanced",
      "#close-editor",
    ];
    for (const opener of [
      ...tools,
      "#tab-start",
      "#tab-climate",
      "#tab-site",
      "#tab-weather",
      "#tab-world",
      "#tab-versions",
      "#tab-species",
      ...pages,
    ]) {
      await studio.click(opener);
      await studio.idle();
      assert.deepEqual(await studio.evaluate(faults), []);
    }
  });

  it("takes a place's climate, and one dragged on the Whittaker diagram", async () => {
    await studio.click("#tab-climate");
    await studio.choose("#place", "Manaus");
    await studio.shows("#thriving", /None of the project's species/);
    const { climate } = await studio.save();
    assert.deepEqual([Math.round(climate.mean_temperature_c), climate.latitude_deg], [28, -3.1]);
    await studio.drag("#climate-point", [
      [0.5, 0.5],
      [-2, 1.5],
      [-4.5, 2.9],
    ]);
    await studio.idle();
    await studio.shows(".chips", /English oak/);
    await studio.click("#undo");
    await studio.shows("#thriving", /None of/);
    await studio.click("#undo");
    await studio.holds("#rainfall-value", 900);
  });

  it("moves a month by keyboard, turns the wind, and plans a change", async () => {
    await studio.click("#month-c-1");
    await studio.key("ArrowUp", "ArrowUp");
    await studio.drag("#wind-handle", [
      [0.5, 0.5],
      [1.5, 0],
      [3.3, 0.5],
    ]);
    await studio.click("#add-change");
    await studio.drag("#drying-1", [
      [0.5, 0.5],
      [0.5, 0.7],
      [0.5, 1],
    ]);
    const { climate } = await studio.save();
    assert.ok(climate.temperature_c[0] > -0.5 && Math.abs(climate.wind_from_deg - 90) < 15, JSON.stringify(climate));
    assert.ok(climate.climate_change.length === 2 && climate.climate_change[1][2] < 0.6);
  });

  it("searches and filters the library, and adds from it", async () => {
    await studio.key("Control+l");
    await studio.type("#search", "ACER");
    await listsSpecies((names) => names.join() === "Sugar maple,Bigleaf maple");
    await studio.type("#search", "a");
    await studio.choose("#kind", "Conifers");
    await studio.click("#thrives");
    await listsSpecies(
      (names) =>
        names.includes("Norway spruce") && !names.includes("Italian cypress") && !names.includes("English oak"),
    );
    await studio.click("#thrives");
    await studio.click("#built-in-silver-fir");
    await studio.click("#add-species");
    await studio.shows("#add-species", /In the project/);
    await studio.click("#close");
    assert.equal((await studio.save()).species.at(-1).id, "silver-fir");
  });

  it("edits a species' range, preferences and habit", async () => {
    const earlier = speciesInFile("silver-fir");
    await studio.click("#tab-species");
    await studio.click("#species-silver-fir");
    await studio.click("#edit-species");
    await studio.type("#age-value", 12);
    await studio.reaches("#measures", (heightM) => heightM < 6);
    await studio.click("#page-habitat");
    await studio.drag("#range-middle", [
      [0.5, 0.5],
      [1, 0.5],
      [2, 0.5],
    ]);
    await studio.click('[data-section="Ellenberg values"] summary');
    await studio.choose("#ellenberg-L", "9");
    await studio.choose("#ellenberg-N", "1");
    await studio.click("#fill-in");
    await studio.click("#page-advanced");
    await studio.drag("#habit-mature", [
      [0.5, 0.5],
      [-2, 0.5],
      [-6, 0.5],
    ]);
    await studio.click("#close-editor");
    await studio.click("#apply-first");
    await studio.offersUndo("Species");
    await studio.save();
    const { climate, shade_tolerance, site, form } = speciesInFile("silver-fir");
    assert.ok(
      climate.temperature_c > earlier.climate.temperature_c + 3 &&
        form.mature.apical_control < earlier.form.mature.apical_control - 0.2,
    );
    assert.deepEqual([shade_tolerance, site.soil_demand], [0.07, 0]);
  });

  it("keeps a species in the personal library, and takes it out and in as JSON", async () => {
    await studio.click("#keep-species");
    await studio.click("#remove-species");
    await studio.lacks("#species-silver-fir");
    await studio.idle();
    await studio.click("#library");
    await studio.click("#source-mine");
    await studio.box("#personal-silver-fir img");
    await studio.click("#export-shown");
    await studio.chooseFile("Export species", studio.path("mine.json"));
    await studio.click("#delete-personal");
    await studio.click("#confirm");
    await listsSpecies((names) => names.length === 0);
    await studio.click("#import-species");
    await studio.chooseFile("Import species", studio.path("mine.json"));
    await studio.shows(".details", /Silver fir.*Shade tolerance7%/);
    await studio.click("#close");
  });

  it("charts each measure, and colours the plants", async () => {
    const pine = studio.info().species[1];
    await studio.choose("#chart", "Population");
    await studio.shows("#timeline", new RegExp(`Scots pine${pine.plants}English`));
    await studio.choose("#chart", "Height");
    await studio.shows(
      "#timeline",
      new RegExp(`Scots pine${Number(pine.mean_height_m.toFixed(pine.mean_height_m < 9.95 ? 1 : 0))}English`),
    );
    await studio.choose("#colouring", "Colour by species");
    await studio.displays("orange pines", isRed, 0.01);
    await studio.choose("#colouring", "Colour by age");
    await studio.shows("#legend", /050 years/);
    await studio.choose("#colouring", "Natural");
  });

  it("takes automatic snapshots, and cancels a long run", async () => {
    await studio.click("#tab-versions");
    await studio.type("#interval", 20);
    await studio.type("#grow-years", 9000);
    await studio.click("#grow");
    await until("year 40 is kept", () => studio.has('[data-snapshot="Year 40"]'));
    await studio.click("#cancel-job");
    await studio.lacks("#job");
    await studio.click("#automatic");
    await studio.box("#automatic:not(:checked)");
    assert.ok((await studio.save()).year < 9000);
  });

  it("notes, restores and deletes a snapshot", async () => {
    await studio.snapshot("Late");
    await studio.click('[data-snapshot="Year 40"] .item');
    await studio.click("#relabel");
    await studio.type("#snapshot-note", MARKUP);
    await studio.click("#confirm");
    assert.equal(await studio.shows(".note", /./), MARKUP);
    await studio.click("#restore");
    await studio.reaches("#year", (year) => year === 40);
    await studio.click('[data-snapshot="Late"] .item');
    await studio.click("#delete-snapshot");
    await studio.click("#confirm");
    await studio.lacks('[data-snapshot="Late"]');
    assert.ok(!studio.info().snapshots.includes("Late"));
  });

  it("fells the forest, and shows that side by side, with a wipe and as a map", async () => {
    /** The shaded share of the left and of the right half. */
    const halves = async () => {
      const pixels = await studio.pixels("#viewport");
      const half = (isLeft) => pixels.filter(({ across }) => across < 0.5 === isLeft);
      return [half(true), half(false)].map((pixels) => share(pixels, isDarkGreen));
    };
    await studio.click("#tab-world");
    await studio.type("#struck-value", 100);
    await studio.click("#clear_cut");
    await studio.reaches("#plants", (plants) => plants === 0);
    await studio.click("#tab-versions");
    await studio.click('[data-snapshot="Year 40"] .item');
    await studio.click("#compare-with-now");
    await studio.shows("#fates", /^0New in B[1-9][\d,]+Dead/);
    await until("only the left has a forest", () => halves().then(([left, right]) => left > 0.03 && right < left / 5));
    await studio.click("#compare-wipe");
    await studio.drag("#viewport", [
      [0.5, 0.3],
      [0.7, 0.3],
      [0.95, 0.3],
    ]);
    await until("the forest is wiped across", () => halves().then(([left, right]) => left > 0.03 && right > left / 2));
    await studio.click("#compare-height-map");
    await studio.displays("the lost canopy", isRed, 0.15);
  });
});
