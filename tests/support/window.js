// The real studio on a private X display: real input from the X server, the display's own pixels, and the page read
// through WebKit's WebDriver. With no window manager, the page starts at the display's corner.

/* global window */

import { execFileSync, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

import { sample } from "./pixels.js";
import { Studio } from "./studio.js";
import { TIMEOUT_MS, inTime, until } from "./wait.js";

const X_BUTTONS = { left: 1, right: 3 };
const X_WHEEL_UP = 4;
/** X's names for keys, where they differ from the page's. */
const X_KEYS = { Enter: "Return", Space: "space", ArrowRight: "Right", ArrowDown: "Down", "]": "bracketright" };
/** GTK's file dialog drops keys until it is ready, and gives no sign of that. Keys without effect are sent again. */
const RESEND_KEYS_MS = 10_000;

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((closed) => server.close(closed));
  return port;
}

/** In the page: counts the input that it has taken, and its unanswered calls, which Tauri sends with `fetch`. */
function installCounters() {
  window.inputCounts = { pointerdown: 0, pointerup: 0, keydown: 0 };
  for (const type in window.inputCounts) {
    const count = ({ key }) => (window.inputCounts[type] += ["Control", "Shift"].includes(key) ? 0 : 1);
    window.addEventListener(type, count, true);
  }
  window.addEventListener("pointermove", ({ clientX, clientY }) => (window.pointerAt = [clientX, clientY]), true);
  window.pendingCalls = 0;
  const send = window.fetch;
  window.fetch = (url, options) => {
    if (String(url).endsWith("/next_frame")) return send(url, options);
    window.pendingCalls++;
    return send(url, options).finally(() => window.pendingCalls--);
  };
}

export class WindowStudio extends Studio {
  #scale;
  #driver;
  #driverUrl;
  #session;
  #isDragging = false;

  /** Refining a picture is most of the work of a software adapter, so by default it stops at one sample. */
  constructor({ presenter = "native", scale = 1, stillSamples = 1 } = {}) {
    super();
    this.#scale = scale;
    Object.assign(this.env, { ECOTONE_PRESENTER: presenter, ECOTONE_STILL_SAMPLES: String(stillSamples) });
  }

  async launch(...args) {
    if (!existsSync(this.path("Xvfb_screen0"))) await this.startDisplay(this.#scale);
    const port = await freePort();
    this.#driver = this.spawn("WebKitWebDriver", [`--port=${port}`], { TAURI_WEBVIEW_AUTOMATION: "true" });
    this.#driver.stdout.resume();
    this.#driverUrl = `http://127.0.0.1:${port}`;
    await until("the driver listens", () => fetch(`${this.#driverUrl}/status`));
    const alwaysMatch = {
      "webkitgtk:browserOptions": { binary: join(this.binaries, "ecotone-studio"), args },
      timeouts: { script: TIMEOUT_MS },
    };
    this.#session = (await this.#post("/session", { capabilities: { alwaysMatch } })).sessionId;
    await this.box("#year");
    await this.evaluate(installCounters);
  }

  /** Ends the studio, and keeps the display. */
  quit(signal) {
    return this.kill(this.#driver, signal);
  }

  async #post(path, body) {
    const request = { method: "POST", body: JSON.stringify(body), signal: AbortSignal.timeout(TIMEOUT_MS) };
    const response = await fetch(this.#driverUrl + path, request);
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${path}: ${value.error} ${value.message}`);
    return value;
  }

  evaluate(inPage, ...args) {
    return this.#post(`/session/${this.#session}/execute/sync`, { script: `return (${inPage})(...arguments)`, args });
  }

  // Input, which has to pass through the native viewport as an artist's does

  #xdotool(...args) {
    return this.run("xdotool", ...args);
  }

  /** Sends input, and waits until the page has had it as an event of this type. Keys could else overtake a click. */
  async #input(type, ...args) {
    const count = () => this.evaluate((type) => window.inputCounts[type], type);
    const earlier = await count();
    this.#xdotool(...args);
    await until(`the page has had ${args.join(" ")}`, async () => (await count()) > earlier);
  }

  async moveTo(x, y) {
    this.#xdotool("mousemove", Math.round(x * this.#scale), Math.round(y * this.#scale));
    // The toolkit would merge the moves of a drag that the page has yet to take.
    if (!this.#isDragging) return;
    await until("the page has followed the pointer", async () => {
      const [atX, atY] = await this.evaluate(() => window.pointerAt);
      return Math.hypot(atX - x, atY - y) < 2;
    });
  }

  buttonDown(button = "left") {
    this.#isDragging = true;
    return this.#input("pointerdown", "mousedown", X_BUTTONS[button]);
  }

  buttonUp(button = "left") {
    this.#isDragging = false;
    return this.#input("pointerup", "mouseup", X_BUTTONS[button]);
  }

  /** In one go, since a button that is held for long does more than a click. */
  async click(selector, across, down) {
    await this.point(selector, across, down);
    await this.#input("pointerup", "click", X_BUTTONS.left);
  }

  wheelUp(notches) {
    this.#xdotool("click", "--repeat", notches, X_WHEEL_UP);
  }

  /** With no window manager, nobody else gives the window the keyboard. */
  async key(...keys) {
    this.#xdotool("search", "--onlyvisible", "--name", "^Ecotone$", "windowfocus", "--sync");
    for (const key of keys) await this.#input("keydown", "key", X_KEYS[key] ?? key);
  }

  enterText(text) {
    this.#xdotool("type", "--", text);
  }

  copy(text) {
    const options = { env: this.env, input: text, stdio: ["pipe", "ignore", "ignore"] };
    execFileSync("xclip", ["-selection", "clipboard"], options);
    return until("the clipboard holds the text", () => this.#selection("clipboard") === text);
  }

  #selection(name) {
    const options = { env: this.env, encoding: "utf8", timeout: TIMEOUT_MS };
    return spawnSync("xclip", ["-out", "-selection", name], options).stdout;
  }

  // Other windows

  /** The id of the window with this title, or an empty string. */
  findWindow(title) {
    const options = { env: this.env, encoding: "utf8" };
    return spawnSync("xdotool", ["search", "--onlyvisible", "--name", title], options).stdout.trim();
  }

  /** Pastes a path into the native file dialog. Typed, it would race with the dialog's completion. */
  async chooseFile(title, path) {
    const dialog = await until(`the dialog "${title}" shows`, () => this.findWindow(title));
    const pressUntil = (keys, what, probe) => {
      let sentAt = -Infinity;
      return until(`the dialog "${title}" ${what}`, () => {
        if (probe()) return true;
        if (Date.now() - sentAt < RESEND_KEYS_MS) return false;
        this.#xdotool("windowfocus", "--sync", dialog, "key", ...keys);
        sentAt = Date.now();
      });
    };
    await this.copy(path);
    // Only what is selected in the dialog can be read.
    await pressUntil(["ctrl+a", "ctrl+v"], "holds the path", () => {
      this.#xdotool("windowfocus", "--sync", dialog, "key", "ctrl+a");
      return this.#selection("primary") === path;
    });
    await pressUntil(["Return"], "closes", () => !this.findWindow(title));
  }

  /** Drags a file from another program's window onto the viewport. */
  async drop(path) {
    const program = this.path("drag-source");
    if (!existsSync(program)) {
      const flags = this.run("pkg-config", "--cflags", "--libs", "gtk+-3.0").trim().split(" ");
      this.run("cc", fileURLToPath(new URL("drag-source.c", import.meta.url)), "-o", program, ...flags);
    }
    const { x, y, width, height } = await this.box("#viewport");
    const source = this.spawn(program, [pathToFileURL(path).href]);
    const sourceWindow = await until("the file can be dragged", () => this.findWindow("Drag source"));
    this.#xdotool("mousemove", "--window", sourceWindow, 20, 20, "mousedown", 1);
    await inTime("the file is held", once(source.stdout, "data"));
    let nudge = 0;
    await until("the window offers to take the file", async () => {
      await this.moveTo(x + width / 2 + (nudge++ % 2), y + height / 2);
      return this.has("body.dropping");
    });
    this.#xdotool("mouseup", 1);
    await this.lacks("body.dropping");
    await this.kill(source);
  }

  // The display

  async pixels(selector) {
    return this.pixelsWithin(await this.box(selector));
  }

  /** Of a rectangle in CSS pixels, from the X server's own frame buffer. */
  pixelsWithin({ left, top, width, height }) {
    // An XWD file: a header, a colour map, then rows of blue, green, red and a spare byte.
    const dump = readFileSync(this.path("Xvfb_screen0"));
    const [firstByte, rowBytes] = [dump.readUInt32BE(0) + 12 * dump.readUInt32BE(76), dump.readUInt32BE(48)];
    const corner = firstByte + Math.ceil(top * this.#scale) * rowBytes + 4 * Math.ceil(left * this.#scale);
    return sample(width * this.#scale - 2, height * this.#scale - 2, (x, y) => {
      const at = corner + y * rowBytes + 4 * x;
      return [dump[at + 2], dump[at + 1], dump[at]];
    });
  }
}
