// How soon each long command ends after Ctrl-C, at several moments of its run. It checks the project after each.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

import { Sandbox } from "../support/sandbox.js";

const MOMENTS_S = [0.2, 0.7, 1.5, 3, 6];
const RUNS = {
  valley: [
    "grow p --years 1000",
    "weather p cumulonimbus --minutes 600",
    "render p a.png --view ground",
    "export p a.usda",
    "validate",
  ],
  large: [
    "populate p",
    "grow p --years 1000",
    "disturb p kill --share 0.5",
    "export p a.usda",
    "export p a.tif --field sun_hours",
    "check p",
  ],
};

const sandbox = new Sandbox();
for (const line of [
  "new valley",
  "grow valley --years 100",
  "new large --preset sonoma --size-m 3072",
  "populate large",
])
  sandbox.ecotone(...line.split(" "));
for (const [project, lines] of Object.entries(RUNS)) {
  for (const line of lines) {
    const waitsS = [];
    for (const momentS of MOMENTS_S) {
      copyFileSync(sandbox.path(project), sandbox.path("p"));
      const child = spawn(join(sandbox.binaries, "ecotone"), line.split(" "), {
        cwd: sandbox.folder,
        env: sandbox.env,
        stdio: "ignore",
      });
      const exit = once(child, "exit");
      if (await Promise.race([exit, sleep(1000 * momentS)])) break;
      const start = performance.now();
      child.kill("SIGINT");
      await exit;
      waitsS.push(((performance.now() - start) / 1000).toFixed(2));
      sandbox.ecotone("check", "p");
    }
    console.log(`${project}: ${line}: ${waitsS.join(", ")} s`);
  }
}
await sandbox.stop();
