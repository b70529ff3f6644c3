// What the tests of the window share: a small landscape, and ways to look at it.

import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { Desktop, until } from "./desktop.js";

export const MARKUP = "<img src=x onerror=alert(1)>";

export const share = (pixels, test) => pixels.filter(test).length / pixels.length;
export const isGreen = ({ red, green, blue }) => green > red && green > blue + 12;
export const isDarkGreen = (pixel) => isGreen(pixel) && pixel.green < 85;
export const isPanel = ({ red, green, blue }) => red === 0x1d && green === 0x20 && blue === 0x23;
export const isRed = ({ red, green, blue }) => red > green + 40 && red > blue + 40;
export const isWhite = ({ red, green, blue }) => Math.min(red, green, blue) > 235;
export const changed = (now, earlier) =>
  share(now, (pixel, index) => Math.abs(pixel.green - earlier[index].green) > 40);

export class Studio extends Desktop {
  project = this.path("forest.ecotone");

  path(name) {
    return join(this.folder, name);
  }

  /** Opens a forest of 35 years on rolling ground of 128 x 128 m, seen from the top. */
  async startOnForest(scale = 1) {
    await this.start("native", scale);
    this.ecotone("new", this.project, "--terrain", this.writeTerrain());
    this.ecotone("set", this.project, "seed_rain_per_ha=3");
    this.ecotone("grow", this.project, "--years", "35");
    await this.launch(this.project);
    await this.lookFromTheTop();
  }

  writeTerrain() {
    const row = (y) => Array.from({ length: 64 }, (_, x) => (400 + 0.3 * x + 4 * Math.sin(y / 8)).toFixed(2)).join(" ");
    writeFileSync(
      this.path("hill.asc"),
      `ncols 64\nnrows 64\ncellsize 2\n${Array.from({ length: 64 }, (_, y) => row(y)).join("\n")}\n`,
    );
    return this.path("hill.asc");
  }

  /** Waits until the pointer finds the ground where a map would have it. */
  async lookFromTheTop() {
    await this.click("#view-top");
    let nudge = 0;
    await until("the view is from the top", async () => {
      await this.point("#viewport", 0.5 + 0.002 * (nudge++ % 2), 0.15);
      const [east, north] = (await this.text("#position")).split(",").map(parseFloat);
      return Math.abs(east - 64) < 3 && north > 105;
    });
  }

  /** Waits until more than a share of the viewport's pixels pass a test. */
  displays(what, test, least) {
    return until(`the viewport shows ${what}`, async () => share(await this.pixels("#viewport"), test) > least);
  }

  /** Waits for a figure to pass a test, and returns it. */
  async reaches(selector, test) {
    return (
      await until(
        `${selector} passes ${test}`,
        async () => [await this.figure(selector)].filter(test).map((value) => ({ value }))[0],
      )
    ).value;
  }

  holds(selector, value) {
    return until(`${selector} holds ${value}`, async () => (await this.value(selector)) === String(value));
  }

  /** Waits until Undo would take back a step of this name. */
  did(label) {
    return until(`Undo offers ${label}`, async () =>
      (await this.evaluate("return document.querySelector('#undo').title")).startsWith(`Undo: ${label} (`),
    );
  }

  /** Waits until the last of a drag's events has reached the document. */
  async idle() {
    await this.box("#viewport");
    await this.lacks("[aria-busy=true]");
  }

  autosavedYears() {
    const folder = "app.ecotone.studio/recovery";
    return readdirSync(this.path(folder)).map((work) => JSON.parse(this.read(`${folder}/${work}/origin.json`)).year);
  }

  async grow(years) {
    const year = await this.figure("#year");
    await this.type("#grow-years", years);
    await this.click("#grow");
    await this.reaches("#year", (now) => now === year + years);
  }

  async snapshot(name) {
    this.key("ctrl+k");
    await this.type("#snapshot-name", name);
    await this.click("#confirm");
    await this.box(`[data-snapshot="${name}"]`);
  }

  /** Saves, and asks the command line about the file. */
  async saved() {
    await this.click("#save");
    await this.shows("#document", /\.ecotone$/);
    return this.info();
  }

  info() {
    return JSON.parse(this.ecotone("info", this.project, "--json"));
  }

  /** The living plants in the saved file. */
  plants() {
    this.ecotone("export", this.project, "plants.csv");
    const [, ...rows] = this.read("plants.csv")
      .trim()
      .split("\n")
      .map((line) => line.split(","));
    return rows
      .filter((row) => row[10] === "1")
      .map(([id, species, x, y, , height]) => ({ id, species, x: Number(x), y: Number(y), height: Number(height) }));
  }
}
