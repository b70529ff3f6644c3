// What an artist does in the studio and sees of it, alike in the real window and in a browser.
//
// `WindowStudio` and `BrowserStudio` supply the rest: `launch`, `evaluate`, `pixels`, `chooseFile`, and the input:
// `moveTo`, `buttonDown`, `buttonUp`, `key` and `enterText`. Input resolves once the page has taken it. Both keep
// `window.pendingCalls`, the number of the page's calls that Rust has yet to answer.

/* global document, window, requestAnimationFrame */

import { share } from "./pixels.js";
import { Sandbox } from "./sandbox.js";
import { until } from "./wait.js";

export const MARKUP = "<img src=x onerror=alert(1)>";

/** In the page: an element's rectangle, if it is shown and enabled, and stays where it is over a frame. */
async function restingBox(selector) {
  const measure = () => {
    const element = document.querySelector(selector);
    element?.scrollIntoView({ block: "nearest" });
    return element && !element.disabled ? element.getBoundingClientRect().toJSON() : null;
  };
  const first = measure();
  if (!first?.width) return null;
  await new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn)));
  return JSON.stringify(first) === JSON.stringify(measure()) ? first : null;
}

export class Studio extends Sandbox {
  /** Opens the small forest, seen from the top. */
  async startOnForest() {
    this.writeForest();
    await this.launch(this.project);
    await this.lookFromTheTop();
  }

  // Reading the page

  text(selector) {
    return this.evaluate((selector) => document.querySelector(selector)?.textContent ?? null, selector);
  }

  texts(selector) {
    return this.evaluate(
      (selector) => [...document.querySelectorAll(selector)].map((one) => one.textContent),
      selector,
    );
  }

  value(selector) {
    return this.evaluate((selector) => document.querySelector(selector)?.value ?? null, selector);
  }

  async has(selector) {
    return (await this.text(selector)) !== null;
  }

  /** The number that an element's text begins with. */
  async figure(selector) {
    return parseFloat((await this.shows(selector, /\d/)).replaceAll(",", ""));
  }

  // Waiting

  /** An element's rectangle in CSS pixels, once it is shown, enabled and at rest. */
  box(selector) {
    return until(`${selector} is shown`, () => this.evaluate(restingBox, selector));
  }

  shows(selector, pattern) {
    return until(`${selector} shows ${pattern}`, async () => {
      const text = await this.text(selector);
      if (text === null || !pattern.test(text)) throw new Error(`it shows ${text}`);
      return text;
    });
  }

  lacks(selector) {
    return until(`${selector} is gone`, async () => !(await this.has(selector)));
  }

  holds(selector, value) {
    return until(`${selector} holds ${value}`, async () => (await this.value(selector)) === String(value));
  }

  /** Waits for a figure to pass a test, and returns it. */
  async reaches(selector, test) {
    let figure;
    await until(`${selector} passes ${test}`, async () => {
      figure = await this.figure(selector);
      if (!test(figure)) throw new Error(`it is ${figure}`);
      return true;
    });
    return figure;
  }

  /** Waits until more than a share of the viewport's pixels pass a test. */
  displays(what, test, leastShare) {
    return until(`the viewport shows ${what}`, async () => {
      const found = share(await this.pixels("#viewport"), test);
      if (found <= leastShare) throw new Error(`it covers a share of ${found}`);
      return true;
    });
  }

  /** Waits until Undo would take back a step of this name. */
  offersUndo(label) {
    return until(`Undo offers ${label}`, () => this.has(`#undo[title^="Undo: ${label} ("]`));
  }

  /** Waits until all input so far has reached Rust, and has been answered. */
  idle() {
    return until("the page is idle", () =>
      this.evaluate(() => window.pendingCalls === 0 && !document.querySelector("[aria-busy=true]")),
    );
  }

  // Input. Places within an element are shares of it, from its top left.

  async point(selector, across = 0.5, down = 0.5) {
    const { x, y, width, height } = await this.box(selector);
    await this.moveTo(x + across * width, y + down * height);
  }

  async click(selector, across, down) {
    await this.point(selector, across, down);
    await this.buttonDown();
    await this.buttonUp();
  }

  /** Drags through places, which may lie outside the element. */
  async drag(selector, [first, ...rest], button = "left") {
    const { x, y, width, height } = await this.box(selector);
    const moveTo = ([across, down]) => this.moveTo(x + across * width, y + down * height);
    await moveTo(first);
    await this.buttonDown(button);
    for (const place of rest) await moveTo(place);
    await this.buttonUp(button);
  }

  /** Replaces a field's text, and leaves it. */
  async type(selector, text) {
    await this.click(selector);
    await until(`${selector} has the focus`, () =>
      this.evaluate((selector) => document.activeElement.matches(selector), selector),
    );
    await this.key("Control+a");
    await this.enterText(String(text));
    await this.holds(selector, text);
    await this.key("Tab");
  }

  /** Picks from a list by its text. The list's popup is the toolkit's, so the page is told as the popup would tell it. */
  choose(selector, text) {
    const pick = (selector, text) => {
      const list = document.querySelector(selector);
      list.value = [...list.options].find((option) => option.text.startsWith(text)).value;
      return list.dispatchEvent(new Event("change", { bubbles: true }));
    };
    return until(`${selector} offers ${text}`, () => this.evaluate(pick, selector, text));
  }

  // Longer errands

  /** Waits until the pointer finds the ground where a map would have it. */
  async lookFromTheTop() {
    await this.click("#view-top");
    let nudge = 0;
    await until("the view is from the top", async () => {
      await this.point("#viewport", 0.5 + 0.002 * (nudge++ % 2), 0.15);
      await this.idle();
      const [east, north] = (await this.text("#position")).split(",").map(parseFloat);
      return Math.abs(east - 64) < 3 && north > 105;
    });
  }

  async grow(years) {
    const year = await this.figure("#year");
    await this.type("#grow-years", years);
    await this.click("#grow");
    await this.reaches("#year", (now) => now === year + years);
  }

  async snapshot(name) {
    await this.key("Control+k");
    await this.type("#snapshot-name", name);
    await this.click("#confirm");
    await this.box(`[data-snapshot="${name}"]`);
  }

  /** Saves, and returns what the command line finds in the file. */
  async save() {
    await this.idle();
    await this.click("#save");
    await this.idle();
    await this.shows("#document", /\.ecotone$/);
    return this.info();
  }
}
