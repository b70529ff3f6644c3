// Tells Rust where the viewport is and what lies over it. Mark such elements with `data-over-viewport`.

import * as backend from "../backend";
import type { Rectangle } from "../bindings";

export function reportLayout(viewport: HTMLElement, signal: AbortSignal): void {
  let reported = "";
  let isDue = false;
  function report(): void {
    isDue = false;
    const overlays = [...document.querySelectorAll("[data-over-viewport]")].map(rectangle);
    const layout = { viewport: rectangle(viewport), overlays };
    if (JSON.stringify(layout) === reported) return;
    reported = JSON.stringify(layout);
    backend.layout(layout);
  }
  function reportSoon(): void {
    if (!isDue) requestAnimationFrame(report);
    isDue = true;
  }
  const resizes = new ResizeObserver(report);
  const mutations = new MutationObserver(reportSoon);
  resizes.observe(viewport);
  mutations.observe(document.body, {
    childList: true,
    characterData: true,
    subtree: true,
    attributeFilter: ["open", "style"],
  });
  // Also fired when the window moves to a display of another scale.
  window.addEventListener("resize", report, { signal });
  signal.addEventListener("abort", () => [resizes, mutations].forEach((observer) => observer.disconnect()));
}

function rectangle(element: Element): Rectangle {
  const { left, top, right, bottom } = element.getBoundingClientRect();
  const pixels = (length: number): number => Math.round(length * devicePixelRatio);
  return { x: pixels(left), y: pixels(top), width: pixels(right) - pixels(left), height: pixels(bottom) - pixels(top) };
}
