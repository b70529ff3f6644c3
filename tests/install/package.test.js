// The .deb, unpacked away from the checkout: its desktop files, and its programs with all that is built into them.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { after, before, describe, it } from "node:test";
import { gunzipSync } from "node:zlib";

import { Studio, isDarkGreen } from "../window/studio.js";

describe("the Debian package", () => {
  const studio = new Studio();
  const run = (program, args, env) =>
    execFileSync(program, args, { encoding: "utf8", stdio: "pipe", env: { ...process.env, ...env } });
  const installed = (path) => studio.path(`root/usr/${path}`);
  let deb;

  before(() => {
    deb = run("packaging/debian/build", [studio.binaries, studio.folder]).trim();
    run("dpkg-deb", ["--extract", deb, studio.path("root")]);
    studio.binaries = installed("bin");
  });
  after(() => studio.stop());

  it("names its libraries, its icon, its file type and its licences", () => {
    assert.match(run("dpkg-deb", ["--field", deb, "Depends"]), /libwebkit2gtk-4\.1.*libvulkan1/);
    assert.equal(run("desktop-file-validate", [installed("share/applications/app.ecotone.studio.desktop")]), "");
    assert.ok(existsSync(installed("share/icons/hicolor/256x256/apps/ecotone.png")));
    run("update-mime-database", [installed("share/mime")]);
    assert.match(readFileSync(installed("share/mime/globs2"), "utf8"), /application\/x-ecotone:\*\.ecotone/);
    assert.match(
      gunzipSync(readFileSync(installed("share/doc/ecotone/third-party-notices.txt.gz"))).toString(),
      /^wgpu .*^react /ms,
    );
  });

  it("runs its Slurm example, a task at a time", () => {
    studio.ecotone("new", studio.project, "--size-m", "128");
    mkdirSync(studio.path("farm"));
    const script = [
      installed("share/doc/ecotone/examples/slurm/tiles.sbatch"),
      [studio.project, "64", studio.path("farm/trees.csv"), "--layer", "canopy"],
    ];
    run(...script, { SLURM_ARRAY_TASK_ID: "2", PATH: `${studio.binaries}:${process.env.PATH}` });
    studio.ecotone("populate", studio.project);
    studio.ecotone("export", studio.project, "trees.csv", "--layer", "canopy", "--tile-m", "64");
    assert.ok(studio.read("trees_x0_y1.csv").split("\n").length > 10);
    assert.equal(studio.read("farm/trees_x0_y1.csv"), studio.read("trees_x0_y1.csv"));
  });

  it("opens that forest in the studio", async () => {
    await studio.start();
    await studio.launch(studio.project);
    await studio.displays("a forest", isDarkGreen, 0.03);
  });
});
