// A private X display with the real studio on it, driven through WebKit's WebDriver.

import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";

const BINARIES = resolve(process.env.ECOTONE_BINARIES ?? "target/release");
const PATIENCE_MS = 90_000;

/** Resolves with the first truthy result of `probe`. */
export async function until(what, probe) {
  let failure = "";
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(150)) {
    try {
      const result = await probe();
      if (result) return result;
    } catch (error) {
      failure = `: ${error.message}`;
    }
  }
  throw new Error(`gave up waiting until ${what}${failure}`);
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((closed) => server.close(closed));
  return port;
}

export class Desktop {
  folder = mkdtempSync(join(tmpdir(), "ecotone-"));
  #processes = [];

  async start(presenter) {
    const screen = ["-displayfd", "1", "-screen", "0", "1280x720x24", "-nolisten", "tcp", "-fbdir", this.folder];
    const [display] = await once(this.#spawn("Xvfb", screen, process.env).stdout, "data");
    const home = { HOME: this.folder, XDG_RUNTIME_DIR: this.folder, XDG_CONFIG_HOME: this.folder, XDG_DATA_HOME: this.folder };
    this.env = { ...process.env, ...home, DISPLAY: `:${String(display).trim()}`, GDK_BACKEND: "x11", NO_AT_BRIDGE: "1" };
    Object.assign(this.env, { TAURI_WEBVIEW_AUTOMATION: "true", ECOTONE_PRESENTER: presenter });
  }

  async launch(...args) {
    const port = await freePort();
    this.#spawn("WebKitWebDriver", [`--port=${port}`], this.env);
    this.driver = `http://127.0.0.1:${port}`;
    await until("the driver listens", () => fetch(`${this.driver}/status`));
    const browser = { "webkitgtk:browserOptions": { binary: join(BINARIES, "ecotone-studio"), args } };
    const { sessionId } = await this.#request("POST", "/session", { capabilities: { alwaysMatch: browser } });
    this.session = `/session/${sessionId}`;
  }

  /** Ends the newest process and its children: the driver with the studio, and after them the display. */
  async quit() {
    const child = this.#processes.shift();
    if (child.exitCode !== null) return;
    process.kill(-child.pid, "SIGTERM");
    await once(child, "exit");
  }

  #spawn(program, args, env) {
    const child = spawn(program, args, { env, detached: true, stdio: ["ignore", "pipe", "ignore"] });
    child.stdout.resume();
    this.#processes.unshift(child);
    return child;
  }

  async stop() {
    while (this.#processes.length > 0) await this.quit();
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }

  async #request(method, path, body) {
    const response = await fetch(this.driver + path, { method, body: JSON.stringify(body), signal: AbortSignal.timeout(PATIENCE_MS) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${path}: ${value.error} ${value.message}`);
    return value;
  }

  evaluate(script, ...args) {
    return this.#request("POST", `${this.session}/execute/sync`, { script, args });
  }

  text(selector) {
    return this.evaluate("return document.querySelector(arguments[0])?.textContent ?? null", selector);
  }

  /** An element's place, once it is shown and at rest. With no window manager, the page starts at the screen's corner. */
  box(selector) {
    const measure = () => this.evaluate("return document.querySelector(arguments[0])?.getBoundingClientRect().toJSON()", selector);
    return until(`${selector} is shown`, async () => {
      const first = await measure();
      await sleep(100);
      return first?.width > 0 && isDeepStrictEqual(first, await measure()) && first;
    });
  }

  /** Real input from the X server, which has to pass through the native viewport as a user's does. */
  input(...args) {
    return execFileSync("xdotool", args.map(String), { env: this.env, encoding: "utf8", stdio: "pipe" });
  }

  async point(selector, across = 0.5) {
    const { x, y, width, height } = await this.box(selector);
    this.input("mousemove", Math.round(x + across * width), Math.round(y + height / 2));
  }

  async click(selector, across) {
    await this.point(selector, across);
    this.input("click", 1);
  }

  /** Pastes a path into the native file dialog. Typed, it would race with the dialog's completion. */
  async chooseFile(title, path) {
    const find = () => spawnSync("xdotool", ["search", "--onlyvisible", "--name", title], { env: this.env }).stdout.toString().trim();
    const dialog = await until(`the dialog "${title}" shows`, find);
    execFileSync("xclip", ["-selection", "clipboard"], { env: this.env, input: path, stdio: ["pipe", "ignore", "ignore"] });
    // The dialog says neither when it is ready nor when the paste has arrived, so keys that came early are sent again.
    await until(`the dialog "${title}" closes`, async () => {
      if (!find()) return true;
      this.input("windowfocus", dialog, "sleep", 0.7, "key", "ctrl+a", "ctrl+v", "sleep", 0.7, "key", "Return");
      for (let polls = 0; polls < 30 && find(); polls++) await sleep(200);
      return !find();
    });
  }

  ecotone(...args) {
    return execFileSync(join(BINARIES, "ecotone"), args, { encoding: "utf8", cwd: this.folder });
  }

  /** Every fourth pixel of an element as the display shows it, from the X server's own frame buffer. */
  async pixels(selector) {
    const { left, top, right, bottom } = await this.box(selector);
    const dump = readFileSync(join(this.folder, "Xvfb_screen0"));
    // An XWD file: a header, a colour map, then rows of blue, green, red and a spare byte.
    const [first, rowBytes] = [dump.readUInt32BE(0) + 12 * dump.readUInt32BE(76), dump.readUInt32BE(48)];
    const pixels = [];
    for (let y = Math.ceil(top); y < bottom - 1; y += 4) {
      for (let x = Math.ceil(left); x < right - 1; x += 4) {
        const at = first + y * rowBytes + 4 * x;
        pixels.push({ red: dump[at + 2], green: dump[at + 1], blue: dump[at] });
      }
    }
    return pixels;
  }
}
