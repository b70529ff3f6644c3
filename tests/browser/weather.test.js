// The weather panel.

import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";

import { BrowserStudio } from "../support/browser.js";
import { changedShare, share } from "../support/pixels.js";
import { until } from "../support/wait.js";

describe("the weather", () => {
  const studio = new BrowserStudio();
  const isPale = ({ red, green, blue }) => Math.min(red, green, blue) > 150;
  const baseM = async () => Number(/Cloud base, ([\d,]+) m/.exec(await studio.text("#profile"))?.[1].replace(",", ""));

  before(async () => {
    await studio.startOnForest();
    await studio.click("#tab-weather");
    await studio.click('[data-section="Advanced"] summary');
    await studio.type("#weather-cells-value", 32);
    await studio.click('[data-section="Advanced"] summary');
  });
  after(() => studio.stop());

  it("lays fog on the land, as one step of Undo", async () => {
    await studio.click("#sky-fog");
    await studio.shows("#clouds", /^30 minutes: \d+% cloud from 0 to/);
    await studio.displays("fog", isPale, 0.1);
    await studio.click("#undo");
    await studio.shows("#clouds", /^Choose a sky/);
    await until("the fog is gone", async () => share(await studio.pixels("#viewport"), isPale) < 0.02);
  });

  it("gives the cumulus that the command line gives, and keeps it in a snapshot", async () => {
    await studio.click("#sky-cumulus");
    await studio.shows("#clouds", /^40 minutes: \d+% cloud from 1,\d+ to 2,\d+ m/);
    const { state_hash } = await studio.save();
    studio.ecotone("weather", studio.project, "cumulus", "--backend", "cpu");
    assert.equal(studio.info().state_hash, state_hash);
    await studio.key("Control+o");
    await studio.chooseFile("Open project", studio.project);
    await studio.idle();
    await studio.snapshot("Summer");
    await studio.click("#tab-weather");
    await studio.click("#clear-sky");
    await studio.shows("#clouds", /^Choose a sky/);
    await studio.save();
    studio.ecotone("snapshot", studio.project, "restore", "Summer");
    assert.equal(studio.info().state_hash, state_hash);
    await studio.key("Control+o");
    await studio.chooseFile("Open project", studio.project);
    await studio.idle();
    await studio.shows("#clouds", /^40 minutes/);
  });

  it("exports the clouds, and slices them", async () => {
    await studio.click("#export-sky");
    await studio.chooseFile("Export clouds", studio.path("clouds.vdb"));
    await studio.shows("[role=alert]", /clouds.vdb is written/);
    assert.match(studio.read("clouds.vdb"), /^ BDV/);
    await studio.click("#cut-west-to-east");
    const wind = await studio.pixels("#slice");
    await studio.click("#slice-warmth");
    await until("the slice changes", async () => changedShare(await studio.pixels("#slice"), wind) > 0.3);
  });

  it("answers to its controls while it runs", async () => {
    const dryM = await baseM();
    await studio.click("#run-sky");
    await studio.type("#humidity-value", 80);
    await until("the profile's base is lower", async () => (await baseM()) < dryM / 2);
    await studio.shows("#clouds", /cloud from \d{1,3} to/);
    await studio.click("#run-sky");
    await studio.shows("#run-sky", /Run/);
  });

  it("gives the plants an ecoclimate, whose rain is the graph's", async () => {
    await studio.click("#tab-site");
    await studio.click("#environment-ecoclimate");
    await studio.choose("#field-0", "Water · Precipitation");
    await studio.shows("#statistics-0", /(89\d|90\d)Mean/);
    assert.equal((await studio.save()).environment, "ecoclimate");
  });
});
