// The real window, with each presenter. The steps of one presenter build on each other.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";

import { Desktop, until } from "./desktop.js";

const share = (pixels, test) => pixels.filter(test).length / pixels.length;
const isGreen = ({ red, green, blue }) => green > red && green > blue + 12;
const isDarkGreen = (pixel) => isGreen(pixel) && pixel.green < 85;
const isPanel = ({ red, green, blue }) => red === 0x1d && green === 0x20 && blue === 0x23;
const changed = (now, earlier) => share(now, (pixel, index) => Math.abs(pixel.green - earlier[index].green) > 40);

for (const presenter of ["native", "canvas"]) {
  describe(`the studio with the ${presenter} presenter`, () => {
    const desktop = new Desktop();
    const project = join(desktop.folder, "valley.ecotone");
    const figure = async (selector) => Number((await desktop.text(selector))?.replaceAll(",", ""));
    const viewport = () => desktop.pixels("#viewport");
    const showsForest = () => until("a forest is on the display", async () => share(await viewport(), isDarkGreen) > 0.08);
    const shows = (selector, pattern) => until(`${selector} shows ${pattern}`, async () => pattern.test(await desktop.text(selector)));
    let saved;

    before(async () => {
      await desktop.start(presenter);
      await desktop.launch();
    });
    after(() => desktop.stop());

    it("opens on the valley, growing", async () => {
      await shows("#display", new RegExp(`^${presenter} viewport`, "i"));
      await desktop.click("#speed-fastest");
      await until("year 30", async () => (await figure("#year")) >= 30);
      assert.ok((await figure("#plants")) > 1000);
      await showsForest();
    });

    it("pauses and steps", async () => {
      await desktop.click("#play");
      await desktop.box("#play[aria-label=Play]");
      const year = await figure("#year");
      await desktop.click("#step");
      await until("one more year has grown", async () => (await figure("#year")) === year + 1);
    });

    it("orbits, pans and zooms", async () => {
      const drag = (button) => ["mousedown", button, "mousemove_relative", 90, 20, "mousemove_relative", 90, 20, "mouseup", button];
      for (const gesture of [drag(1), drag(3), ["click", "--repeat", 4, 4]]) {
        const earlier = await viewport();
        await desktop.point("#viewport");
        desktop.input(...gesture);
        await until(`the picture answers ${gesture.join(" ")}`, async () => changed(await viewport(), earlier) > 0.2);
      }
    });

    it("saves what it shows", async () => {
      await desktop.click("#save");
      await desktop.chooseFile("Save project", project);
      await shows("#document", /^valley\.ecotone$/);
      saved = JSON.parse(desktop.ecotone("info", project, "--json"));
      assert.deepEqual([saved.year, saved.plants], [await figure("#year"), await figure("#plants")]);
    });

    it("lets a drought act while it plays", async () => {
      await desktop.click("#play");
      await desktop.click("#rainfall", 0.03);
      await until("most plants have died", async () => (await figure("#plants")) < saved.plants / 4);
      await desktop.click("#play");
    });

    it("asks, over the scene, before it discards work, and reopens the save", async () => {
      await desktop.click("#open");
      await desktop.chooseFile("Open project", project);
      await until("the question is on the display", async () => share(await desktop.pixels("dialog"), isPanel) > 0.6);
      await desktop.click("#discard");
      await until("the saved year is back", async () => (await figure("#year")) === saved.year);
      assert.equal(await figure("#plants"), saved.plants);
      await showsForest();
    });

    it("refuses a foreign file as text, and keeps the project", async () => {
      const foreign = join(desktop.folder, "<b>notes.ecotone");
      writeFileSync(foreign, "Dear diary");
      await desktop.click("#open");
      await desktop.chooseFile("Open project", foreign);
      await shows("[role=alert]", /<b>notes\.ecotone: this is not an Ecotone project/);
      assert.equal(await figure("#plants"), saved.plants);
    });

    it("imports a terrain, and starts a new landscape", async () => {
      const terrain = join(desktop.folder, "slope.asc");
      writeFileSync(terrain, "ncols 3\nnrows 2\ncellsize 30\n10 20 30\n0 5 10\n");
      await desktop.click("#import");
      await desktop.chooseFile("Import terrain", terrain);
      await desktop.click("#import-confirm");
      await shows("#year", /^0$/);
      await until("bare grass is on the display", async () => {
        const pixels = await viewport();
        return share(pixels, isGreen) > 0.1 && share(pixels, isDarkGreen) < 0.02;
      });
      await desktop.click("#new");
      await desktop.click("#preset-desert");
      await desktop.click("#discard");
      await shows("aside", /Saguaro/);
    });

    it("opens the saved project after a restart, unchanged", async () => {
      await desktop.quit();
      await desktop.launch(project);
      await shows("#document", /^valley\.ecotone$/);
      assert.deepEqual([await figure("#year"), await figure("#plants")], [saved.year, saved.plants]);
      await showsForest();
      assert.equal(JSON.parse(desktop.ecotone("info", project, "--json")).state_hash, saved.state_hash);
    });
  });
}
