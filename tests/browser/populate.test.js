// Populate, with its shares, its live brush and its undo.

import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";

import { BrowserStudio } from "../support/browser.js";
import { changedShare } from "../support/pixels.js";
import { until } from "../support/wait.js";

describe("Populate", () => {
  const studio = new BrowserStudio();
  const trees = () => studio.plants().filter(({ height }) => height > 6);
  let grown;

  before(async () => {
    await studio.startOnForest();
    grown = studio.info();
  });
  after(() => studio.stop());

  it("makes a mature forest with the share that was asked for", async () => {
    const young = await studio.pixels("#viewport");
    await studio.click("#populate");
    await studio.choose("#style", "Broadleaf");
    await studio.click("#target-scots-pine");
    await studio.type("#target-scots-pine-value", 70);
    await studio.click("#confirm");
    await studio.offersUndo("Populate");
    await until("the picture changes", async () => changedShare(await studio.pixels("#viewport"), young) > 0.03);
    const { style, target_share, year } = await studio.save();
    assert.deepEqual([style, target_share, year], ["broadleaf", { "scots-pine": 0.7 }, grown.year]);
    const all = trees();
    assert.ok(
      all.length > 150 &&
        Math.abs(all.filter(({ species }) => species === "scots-pine").length / all.length - 0.7) < 0.1,
    );
  });

  it("clears and fills again under a live brush", async () => {
    const ACROSS = [
      [0.35, 0.5],
      [0.5, 0.5],
      [0.65, 0.5],
    ];
    const isUnder = ({ x, y }) => Math.abs(x - 64) < 30 && Math.abs(y - 64) < 6;
    await studio.click("#tool-density");
    await studio.type("#radius-value", 14);
    await studio.click("#live-update");
    for (const [level, isWooded] of [
      ["empty", false],
      ["dense", true],
    ]) {
      await studio.click(`#paint-${level}`);
      await studio.drag("#viewport", ACROSS);
      await studio.save();
      assert.equal(trees().filter(isUnder).length > 3, isWooded);
    }
  });

  it("grows on, with branch graphs", async () => {
    assert.equal(studio.info().modules, 0);
    await studio.grow(2);
    const { modules, plants } = await studio.save();
    assert.ok(modules > 5 * plants);
  });
});
