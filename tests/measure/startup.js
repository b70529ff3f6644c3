// How soon the studio shows its first picture, and how much CPU it takes at rest. It prints figures and asserts nothing.

import { execFileSync, spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

import { isGreen, share } from "../support/pixels.js";
import { WindowStudio } from "../support/window.js";

const REST_S = 20;
const MIDDLE = { left: 300, top: 200, width: 500, height: 250 };

/** The CPU seconds of a process and all that it has started, WebKit's own processes among them. */
function cpuS(session) {
  const ids = execFileSync("ps", ["--sid", String(session), "-o", "pid="], { encoding: "utf8" })
    .trim()
    .split(/\s+/);
  const ticks = ids.flatMap((id) => readFileSync(`/proc/${id}/stat`, "utf8").split(") ")[1].split(" ").slice(11, 13));
  return ticks.reduce((sum, count) => sum + Number(count), 0) / 100;
}

async function measure(studio, what, args) {
  const start = performance.now();
  const child = spawn(join(studio.binaries, "ecotone-studio"), args, {
    env: studio.env,
    detached: true,
    stdio: "ignore",
  });
  while (share(studio.pixelsWithin(MIDDLE), isGreen) < 0.1) await sleep(40);
  console.log(`${what}: the first picture after ${((performance.now() - start) / 1000).toFixed(2)} s`);
  if (args.length > 0) {
    // The picture is refined first.
    for (let last = -1; cpuS(child.pid) - last > 0.3; await sleep(2000)) last = cpuS(child.pid);
    const before = cpuS(child.pid);
    await sleep(1000 * REST_S);
    console.log(`  then ${(cpuS(child.pid) - before).toFixed(2)} s of CPU in ${REST_S} s at rest`);
  }
  process.kill(-child.pid, "SIGKILL");
  await sleep(1000);
}

for (const presenter of ["native", "canvas"]) {
  const studio = new WindowStudio({ presenter });
  await studio.startDisplay();
  // The tests' short cuts are no part of what an artist waits for.
  delete studio.env.ECOTONE_STILL_SAMPLES;
  delete studio.env.MESA_SHADER_CACHE_DIR;
  await measure(studio, `${presenter}, the very first start`, []);
  await measure(studio, `${presenter}, a later start`, []);
  studio.ecotone("new", studio.project);
  studio.ecotone("grow", studio.project, "--years", "100");
  await measure(studio, `${presenter}, the valley at 100 years`, [studio.project]);
  await studio.stop();
}
