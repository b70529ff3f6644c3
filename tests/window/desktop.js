// A private X display with the real studio on it, driven through WebKit's WebDriver.

import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isDeepStrictEqual } from "node:util";

const PATIENCE_MS = 1000 * (process.env.ECOTONE_PATIENCE_S ?? 90);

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
  binaries = resolve(process.env.ECOTONE_BINARIES ?? "target/release");
  #processes = [];

  /** The screen is 1280 x 720 times `scale`. */
  async start(presenter = "native", scale = 1) {
    this.scale = scale;
    const screen = [
      "-displayfd",
      "1",
      "-screen",
      "0",
      `${1280 * scale}x${720 * scale}x24`,
      "-nolisten",
      "tcp",
      "-fbdir",
      this.folder,
    ];
    const [display] = await once(this.#spawn("Xvfb", screen, process.env).stdout, "data");
    const home = {
      HOME: this.folder,
      XDG_RUNTIME_DIR: this.folder,
      XDG_CONFIG_HOME: this.folder,
      XDG_DATA_HOME: this.folder,
    };
    this.env = {
      ...process.env,
      ...home,
      DISPLAY: `:${String(display).trim()}`,
      GDK_BACKEND: "x11",
      NO_AT_BRIDGE: "1",
    };
    Object.assign(this.env, {
      TAURI_WEBVIEW_AUTOMATION: "true",
      ECOTONE_PRESENTER: presenter,
      GDK_SCALE: String(scale),
    });
  }

  async launch(...args) {
    const port = await freePort();
    this.#spawn("WebKitWebDriver", [`--port=${port}`], this.env);
    this.driver = `http://127.0.0.1:${port}`;
    await until("the driver listens", () => fetch(`${this.driver}/status`));
    const browser = { "webkitgtk:browserOptions": { binary: join(this.binaries, "ecotone-studio"), args } };
    const { sessionId } = await this.#request("POST", "/session", { capabilities: { alwaysMatch: browser } });
    this.session = `/session/${sessionId}`;
  }

  /** Ends the newest process and its children: a dragged file's window, the driver with the studio, and at last the display. */
  async quit(signal = "SIGTERM") {
    const child = this.#processes.shift();
    if (child.exitCode !== null) return;
    process.kill(-child.pid, signal);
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
    const response = await fetch(this.driver + path, {
      method,
      body: JSON.stringify(body),
      signal: AbortSignal.timeout(PATIENCE_MS),
    });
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

  /** An element's place on the screen, once it is shown, enabled and at rest. With no window manager, the page starts at the corner. */
  box(selector) {
    const script = `const element = document.querySelector(arguments[0]);
      element?.scrollIntoView({ block: "nearest" });
      return element && !element.disabled && element.getBoundingClientRect().toJSON()`;
    return until(`${selector} is shown`, async () => {
      const first = await this.evaluate(script, selector);
      await sleep(60);
      const isAtRest = first?.width > 0 && isDeepStrictEqual(first, await this.evaluate(script, selector));
      return isAtRest && Object.fromEntries(Object.entries(first).map(([key, length]) => [key, length * this.scale]));
    });
  }

  shows(selector, pattern) {
    return until(`${selector} shows ${pattern}`, async () => {
      const text = await this.text(selector);
      if (text === null || !pattern.test(text)) throw new Error(`it shows ${text}`);
      return text;
    });
  }

  lacks(selector) {
    return until(`${selector} is gone`, async () => (await this.text(selector)) === null);
  }

  async figure(selector) {
    return parseFloat((await this.shows(selector, /\d/)).replaceAll(",", ""));
  }

  /** Real input from the X server, which has to pass through the native viewport as a user's does. */
  input(...args) {
    return execFileSync("xdotool", args.map(String), { env: this.env, encoding: "utf8", stdio: "pipe" });
  }

  /** With no window manager, nobody else gives the window the keyboard. */
  key(...keys) {
    this.input(
      "search",
      "--onlyvisible",
      "--name",
      "^Ecotone$",
      "windowfocus",
      "--sync",
      "key",
      "--delay",
      40,
      ...keys,
    );
  }

  /** Places within an element are shares of it, from its top left. */
  async point(selector, across = 0.5, down = 0.5) {
    const { x, y, width, height } = await this.box(selector);
    this.input("mousemove", Math.round(x + across * width), Math.round(y + down * height));
  }

  async click(selector, across, down) {
    await this.point(selector, across, down);
    this.input("click", 1);
  }

  /** Drags through places, which may lie outside the element. */
  async drag(selector, first, ...rest) {
    const { x, y, width, height } = await this.box(selector);
    const to = ([across, down]) => [
      "mousemove",
      Math.round(x + across * width),
      Math.round(y + down * height),
      "sleep",
      0.08,
    ];
    this.input(...to(first), "mousedown", 1, ...rest.flatMap(to), "mouseup", 1);
  }

  /** Replaces a field's text, and leaves it. */
  async type(selector, text) {
    await this.click(selector);
    // Keys can overtake a click that the page has yet to take.
    await until(`${selector} has the focus`, () =>
      this.evaluate("return document.activeElement.matches(arguments[0])", selector),
    );
    this.key("ctrl+a");
    this.input("type", "--delay", 15, "--", text);
    await until(`${selector} holds ${text}`, async () => (await this.value(selector)) === String(text));
    this.key("Tab");
  }

  copy(text) {
    execFileSync("xclip", ["-selection", "clipboard"], {
      env: this.env,
      input: text,
      stdio: ["pipe", "ignore", "ignore"],
    });
  }

  /** Picks from a list by its text. The list's popup is the toolkit's, so the page is told as the popup would tell it. */
  async choose(selector, text) {
    const script = `const list = document.querySelector(arguments[0]);
      list.value = [...list.options].find((option) => option.text.startsWith(arguments[1])).value;
      return list.dispatchEvent(new Event("change", { bubbles: true }))`;
    await until(`${selector} offers ${text}`, () => this.evaluate(script, selector, text));
  }

  value(selector) {
    return this.evaluate("return document.querySelector(arguments[0])?.value ?? null", selector);
  }

  findWindow(title) {
    return spawnSync("xdotool", ["search", "--onlyvisible", "--name", title], { env: this.env })
      .stdout.toString()
      .trim();
  }

  read(name) {
    return readFileSync(join(this.folder, name), "utf8");
  }

  /** Pastes a path into the native file dialog. Typed, it would race with the dialog's completion. */
  async chooseFile(title, path) {
    const find = () => this.findWindow(title);
    const dialog = await until(`the dialog "${title}" shows`, find);
    this.copy(path);
    // The dialog says neither when it is ready nor when the paste has arrived, but what is selected in it can be read.
    await until(`the dialog "${title}" holds the path`, () => {
      this.input(
        "windowfocus",
        dialog,
        "sleep",
        0.3,
        "key",
        "ctrl+a",
        "ctrl+v",
        "sleep",
        0.5,
        "key",
        "ctrl+a",
        "sleep",
        0.2,
      );
      return spawnSync("xclip", ["-out"], { env: this.env, encoding: "utf8", timeout: 5000 }).stdout === path;
    });
    await until(`the dialog "${title}" closes`, async () => {
      if (find()) this.input("key", "Return");
      for (let polls = 0; polls < 50 && find(); polls++) await sleep(200);
      return !find();
    });
  }

  /** Drags a file from another program's window onto the viewport. */
  async drop(path) {
    const program = join(this.folder, "drag-source");
    const flags = execFileSync("pkg-config", ["--cflags", "--libs", "gtk+-3.0"], { encoding: "utf8" })
      .trim()
      .split(" ");
    if (!existsSync(program))
      execFileSync("cc", [fileURLToPath(new URL("drag-source.c", import.meta.url)), "-o", program, ...flags]);
    const { x, y, width, height } = await this.box("#viewport");
    this.#spawn(program, [pathToFileURL(path).href], this.env);
    const source = await until("the file can be dragged", () => this.findWindow("Drag source"));
    this.input(
      "mousemove",
      "--window",
      source,
      20,
      20,
      "sleep",
      0.3,
      "mousedown",
      1,
      "sleep",
      0.1,
      "mousemove_relative",
      20,
      20,
    );
    let nudge = 0;
    await until("the window offers to take the file", () => {
      this.input("mousemove", Math.round(x + width / 2) + (nudge++ % 2), Math.round(y + height / 2));
      return this.evaluate("return document.body.classList.contains('dropping')");
    });
    this.input("mouseup", 1);
    await this.lacks("body.dropping");
    await this.quit();
  }

  ecotone(...args) {
    return execFileSync(join(this.binaries, "ecotone"), args, { encoding: "utf8", cwd: this.folder });
  }

  /** Every fourth pixel of an element as the display shows it, from the X server's own frame buffer. */
  async pixels(selector) {
    return this.pixelsWithin(await this.box(selector));
  }

  pixelsWithin({ left, top, right, bottom }) {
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
