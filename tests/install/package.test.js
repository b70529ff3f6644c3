// The .deb, unpacked away from the checkout: its desktop files, and its programs with all that is built into them.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { after, before, describe, it } from "node:test";
import { gunzipSync } from "node:zlib";

import { isDarkGreen } from "../support/pixels.js";
import { WindowStudio } from "../support/window.js";

describe("the Debian package", () => {
  const studio = new WindowStudio();
  const installed = (path) => studio.path(`root/usr/${path}`);
  let deb;

  before(() => {
    // Compressing takes longer than all the rest.
    const options = {
      encoding: "utf8",
      stdio: "pipe",
      env: { ...process.env, DPKG_DEB_COMPRESSOR_LEVEL: "0", DPKG_DEB_COMPRESSOR_TYPE: "none" },
    };
    deb = execFileSync("packaging/debian/build", [studio.binaries, studio.folder], options).trim();
    studio.run("dpkg-deb", "--extract", deb, studio.path("root"));
    studio.binaries = installed("bin");
  });
  after(() => studio.stop());

  it("names its libraries, its icon, its file type and its licences", () => {
    assert.match(studio.run("dpkg-deb", "--field", deb, "Depends"), /libwebkit2gtk-4\.1.*libvulkan1/);
    assert.equal(studio.run("desktop-file-validate", installed("share/applications/app.ecotone.studio.desktop")), "");
    assert.ok(existsSync(installed("share/icons/hicolor/256x256/apps/ecotone.png")));
    studio.run("update-mime-database", installed("share/mime"));
    assert.match(readFileSync(installed("share/mime/globs2"), "utf8"), /application\/x-ecotone:\*\.ecotone/);
    assert.match(
      gunzipSync(readFileSync(installed("share/doc/ecotone/third-party-notices.txt.gz"))).toString(),
      /^wgpu .*^react /ms,
    );
  });

  it("runs its Slurm example, a task at a time", () => {
    studio.ecotone("new", studio.project, "--size-m", "128");
    mkdirSync(studio.path("farm"));
    Object.assign(studio.env, { SLURM_ARRAY_TASK_ID: "2", PATH: `${studio.binaries}:${process.env.PATH}` });
    const script = installed("share/doc/ecotone/examples/slurm/tiles.sbatch");
    studio.run(script, studio.project, 64, studio.path("farm/trees.csv"), "--layer", "canopy");
    studio.ecotone("populate", studio.project);
    studio.ecotone("export", studio.project, "trees.csv", "--layer", "canopy", "--tile-m", "64");
    assert.ok(studio.read("trees_x0_y1.csv").split("\n").length > 10);
    assert.equal(studio.read("farm/trees_x0_y1.csv"), studio.read("trees_x0_y1.csv"));
  });

  it("opens that forest in the studio", async () => {
    await studio.launch(studio.project);
    await studio.displays("a forest", isDarkGreen, 0.03);
  });
});
