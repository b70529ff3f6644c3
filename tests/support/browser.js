// The built page in headless Chromium, with the real studio behind it. Only the system's file dialogs are stood in for.

/* global document, window */

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

import { chromium } from "playwright-core";

import { Bridge } from "./bridge.js";
import { sample } from "./pixels.js";
import { Studio } from "./studio.js";
import { TIMEOUT_MS, inTime, until } from "./wait.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const { app } = JSON.parse(readFileSync(join(ROOT, "src-tauri/tauri.conf.json"), "utf8"));

function findChromium() {
  const paths = process.env.PATH.split(delimiter).flatMap((folder) =>
    ["chromium", "chromium-browser"].map((name) => join(folder, name)),
  );
  return paths.find(existsSync) ?? assert.fail("Chromium is not on the PATH: install it");
}

/** In the page: what Tauri gives its webview, with the calls sent to `window.callStudio`. */
function installTauri() {
  const [callbacks, messageCounts] = [[], []];
  window.pendingCalls = 0;
  window.receiveMessage = (channel, json) => {
    const index = messageCounts[channel] ?? 0;
    messageCounts[channel] = index + 1;
    callbacks[channel]({ index, message: JSON.parse(json) });
  };
  window.__TAURI_INTERNALS__ = {
    metadata: { currentWindow: { label: "main" }, currentWebview: { label: "main" } },
    transformCallback: (callback) => callbacks.push(callback) - 1,
    async invoke(command, args) {
      // As with the native presenter, the page gets no frames. `pixels` asks for one when a test looks.
      if (command === "next_frame") throw null;
      window.pendingCalls++;
      const { kind, text } = await window.callStudio(command, JSON.stringify(args));
      window.pendingCalls--;
      if (kind === "error") throw JSON.parse(text);
      return kind === "json" ? JSON.parse(text) : Uint8Array.from(text, (byte) => byte.charCodeAt(0)).buffer;
    },
  };
}

export class BrowserStudio extends Studio {
  #bridge;
  #browser;
  #page;
  #pageErrors = [];
  #lastMessage;
  #fileDialog = null;

  async launch(...args) {
    // The studio opens no window, but its toolkit needs a display to start.
    await this.startDisplay();
    const studio = this.spawn(join(this.binaries, "ecotone-studio"), args, {
      ECOTONE_BRIDGE: "stdio",
      ECOTONE_PRESENTER: "canvas",
      WEBKIT_DISABLE_COMPOSITING_MODE: "1",
    });
    this.#bridge = new Bridge(studio, (channel, json) => {
      const delivery = this.#page.evaluate((message) => window.receiveMessage(...message), [channel, json]);
      this.#lastMessage = delivery.catch((error) => this.#pageErrors.push(error));
    });
    this.#browser = await chromium.launch({
      executablePath: findChromium(),
      args: ["--disable-gpu", "--disable-software-rasterizer", "--disable-quic"],
      env: this.env,
      timeout: TIMEOUT_MS,
    });
    const { width, height } = app.windows[0];
    this.#page = await this.#browser.newPage({ viewport: { width, height } });
    this.#page.on("pageerror", (error) => this.#pageErrors.push(error));
    await this.#page.exposeFunction("callStudio", (command, json) => this.#answer(command, JSON.parse(json)));
    await this.#page.addInitScript(installTauri);
    // Every request is answered from the disk, so nothing listens on a port.
    await this.#page.route("**", (route) => {
      const path = join(ROOT, "ui/dist", new URL(route.request().url()).pathname);
      if (!existsSync(path)) return route.fulfill({ status: 404 });
      return route.fulfill({ path, headers: { "content-security-policy": app.security.csp } });
    });
    await this.#page.goto("http://localhost/index.html", { timeout: TIMEOUT_MS });
    await this.box("#year");
  }

  /** Fails if the page has thrown an error that it did not catch. */
  async stop() {
    const errors = [...this.#pageErrors];
    await this.#browser?.close();
    await super.stop();
    assert.deepEqual(errors, []);
  }

  async #answer(command, args) {
    if (command === "plugin:dialog|open" || command === "plugin:dialog|save") {
      const path = await new Promise((choose) => (this.#fileDialog = { title: args.options.title, choose }));
      return { kind: "json", text: JSON.stringify(path) };
    }
    const { kind, body } = await this.#bridge.call(command, args);
    // The page has heard of a command's effect by the time that it is idle.
    await this.#lastMessage;
    return { kind, text: body.toString(kind === "bytes" ? "latin1" : "utf8") };
  }

  async chooseFile(title, path) {
    await until(`the dialog "${title}" is asked for`, () => this.#fileDialog?.title === title);
    this.#fileDialog.choose(path);
    this.#fileDialog = null;
  }

  evaluate(inPage, ...args) {
    return this.#page.evaluate(`(${inPage})(...${JSON.stringify(args)})`);
  }

  moveTo(x, y) {
    return this.#page.mouse.move(Math.round(x), Math.round(y));
  }

  buttonDown(button = "left") {
    return this.#page.mouse.down({ button });
  }

  buttonUp(button = "left") {
    return this.#page.mouse.up({ button });
  }

  async key(...keys) {
    for (const key of keys) await this.#page.keyboard.press(key);
  }

  enterText(text) {
    return this.#page.keyboard.insertText(text);
  }

  /** Of a canvas of the page, or of the viewport, which is drawn for the purpose. */
  async pixels(selector) {
    await this.box(selector);
    await this.idle();
    const { width, height, rgba } = await (selector === "#viewport" ? this.#frame() : this.#canvas(selector));
    return sample(width, height, (x, y) => rgba.slice(4 * (y * width + x), 4 * (y * width + x + 1)));
  }

  async #frame() {
    const { body } = await inTime("a frame is drawn", this.#bridge.call("next_frame"));
    return { width: body.readUInt32LE(0), height: body.readUInt32LE(4), rgba: body.subarray(8) };
  }

  #canvas(selector) {
    return this.evaluate((selector) => {
      const canvas = document.querySelector(selector);
      const { width, height, data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      return { width, height, rgba: new Uint8Array(data) };
    }, selector);
  }
}
