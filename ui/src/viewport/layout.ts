// Tells Rust where the viewport is and what lies over it. Mark such elements with `data-over-viewport`.

import * as backend from "../backend";
import type { Rectangle } from "../bindings";

/** Returns the function that stops it. */
export function reportLayout(viewport: HTMLElement): () => void {
  let reported = "";
  function report(): void {
    const overlays = [...document.querySelectorAll("[data-over-viewport]")].map(rectangle);
    const layout = { viewport: rectangle(viewport), overlays };
    if (JSON.stringify(layout) === reported) return;
    reported = JSON.stringify(layout);
    backend.layout(layout);
  }
  const resizes = new ResizeObserver(report);
  const mutations = new MutationObserver(report);
  resizes.observe(viewport);
  mutations.observe(document.body, { childList: true, subtree: true, attributeFilter: ["open"] });
  // Also fired when the window moves to a display of another scale.
  window.addEventListener("resize", report);
  return () => {
    resizes.disconnect();
    mutations.disconnect();
    window.removeEventListener("resize", report);
  };
}

function rectangle(element: Element): Rectangle {
  const { left, top, right, bottom } = element.getBoundingClientRect();
  const pixels = (length: number): number => Math.round(length * devicePixelRatio);
  return { x: pixels(left), y: pixels(top), width: pixels(right) - pixels(left), height: pixels(bottom) - pixels(top) };
}
