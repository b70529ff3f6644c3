// A temporary folder that is the home of every program which a test starts, and the command line run in it.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

import { inTime, until } from "./wait.js";

export const BINARIES = resolve(process.env.ECOTONE_BINARIES ?? "target/release");

function isGroupRunning(group) {
  return readdirSync("/proc").some((id) => {
    try {
      const [state, , itsGroup] = readFileSync(`/proc/${id}/stat`, "utf8").split(") ").at(-1).split(" ");
      return Number(itsGroup) === group && state !== "Z";
    } catch {
      // It is no process, or one that has just ended.
      return false;
    }
  });
}

export class Sandbox {
  folder = mkdtempSync(join(tmpdir(), "ecotone-"));
  project = this.path("forest.ecotone");
  binaries = BINARIES;
  env = {
    ...process.env,
    HOME: this.folder,
    XDG_RUNTIME_DIR: this.folder,
    XDG_CACHE_HOME: this.folder,
    XDG_CONFIG_HOME: this.folder,
    XDG_DATA_HOME: this.folder,
    ECOTONE_LOG_DIR: this.path("logs"),
    // Shared by all tests, since the software driver takes seconds to compile the shaders.
    MESA_SHADER_CACHE_DIR: join(BINARIES, "shader-cache"),
  };
  #children = new Set();

  path(name) {
    return join(this.folder, name);
  }

  read(name) {
    return readFileSync(this.path(name), "utf8");
  }

  /** Runs a program to its end, and returns what it prints. */
  run(program, ...args) {
    const options = { cwd: this.folder, env: this.env, encoding: "utf8", stdio: "pipe", maxBuffer: 1 << 28 };
    return execFileSync(program, args.map(String), options);
  }

  ecotone(...args) {
    return this.run(join(this.binaries, "ecotone"), ...args);
  }

  /** Starts a program that runs until `kill` or `stop`. Its output has to be read. */
  spawn(program, args, env = {}) {
    const child = spawn(program, args, {
      env: { ...this.env, ...env },
      detached: true,
      stdio: ["pipe", "pipe", "ignore"],
    });
    this.#children.add(child);
    return child;
  }

  /** Ends a program, and all that it has started. */
  async kill(child, signal = "SIGTERM") {
    this.#children.delete(child);
    if (isGroupRunning(child.pid)) process.kill(-child.pid, signal);
    await until(`${child.spawnfile} has ended`, () => !isGroupRunning(child.pid));
  }

  /** Starts a private X display of 1280 x 720 times `scale`. Its pixels are in the file `Xvfb_screen0`. */
  async startDisplay(scale = 1) {
    const options = `-displayfd 1 -screen 0 ${1280 * scale}x${720 * scale}x24 -nolisten tcp -noreset`.split(" ");
    const server = this.spawn("Xvfb", [...options, "-fbdir", this.folder]);
    const [number] = await inTime("the display is open", once(server.stdout, "data"));
    Object.assign(this.env, {
      DISPLAY: `:${String(number).trim()}`,
      GDK_BACKEND: "x11",
      GDK_SCALE: String(scale),
      NO_AT_BRIDGE: "1",
    });
  }

  async stop() {
    for (const child of [...this.#children].reverse()) await this.kill(child);
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }

  /** Rolling ground of 128 x 128 m. */
  writeTerrain() {
    const row = (y) => Array.from({ length: 64 }, (_, x) => (400 + 0.3 * x + 4 * Math.sin(y / 8)).toFixed(2)).join(" ");
    const rows = Array.from({ length: 64 }, (_, y) => row(y)).join("\n");
    writeFileSync(this.path("hill.asc"), `ncols 64\nnrows 64\ncellsize 2\n${rows}\n`);
    return this.path("hill.asc");
  }

  /** Makes the project a forest of 35 years on that ground. */
  writeForest() {
    this.ecotone("new", this.project, "--terrain", this.writeTerrain());
    this.ecotone("set", this.project, "seed_rain_per_ha=3");
    this.ecotone("grow", this.project, "--years", 35);
  }

  info() {
    return JSON.parse(this.ecotone("info", this.project, "--json"));
  }

  /** The living plants in the saved project. */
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
