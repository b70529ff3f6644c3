// Turns the pointer, the wheel and the keys into camera gestures.

import * as backend from "../backend";

type Pair = [number, number];

const WALK_M_PER_S = 5;
const RUN_FACTOR = 4;
const ZOOM_PER_WHEEL_PX = 0.0018;
const KEY_TURN = 0.04;
const WALK_KEYS: Record<string, Pair> = { KeyW: [0, 1], KeyA: [-1, 0], KeyS: [0, -1], KeyD: [1, 0] };
const TURN_KEYS: Record<string, Pair> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const ZOOM_KEYS: Record<string, number> = { "+": 0.8, "=": 0.8, "-": 1.25 };

/** Returns the function that stops it. */
export function steer(viewport: HTMLElement, walking: boolean): () => void {
  const listening = new AbortController();
  const options = { signal: listening.signal, passive: false };
  let last: Pair | null = null;

  function drag(drag: Pair, pans: boolean): void {
    backend.gesture({ type: walking ? "look" : pans ? "pan" : "orbit", drag });
  }

  function onPointerDown(event: PointerEvent): void {
    viewport.setPointerCapture(event.pointerId);
    last = [event.clientX, event.clientY];
  }

  function onPointerMove(event: PointerEvent): void {
    if (!last) return;
    const height = viewport.clientHeight;
    drag([(event.clientX - last[0]) / height, (event.clientY - last[1]) / height], event.buttons > 1 || event.shiftKey);
    last = [event.clientX, event.clientY];
  }

  function onWheel(event: WheelEvent): void {
    event.preventDefault();
    if (walking) backend.gesture({ type: "walk", step_m: [0, -event.deltaY / 40] });
    else backend.gesture({ type: "zoom", factor: Math.exp(event.deltaY * ZOOM_PER_WHEEL_PX) });
  }

  function onKey(event: KeyboardEvent): void {
    const turn = TURN_KEYS[event.key];
    const factor = ZOOM_KEYS[event.key];
    if (turn) drag([turn[0] * KEY_TURN, turn[1] * KEY_TURN], event.shiftKey);
    if (factor && !walking) backend.gesture({ type: "zoom", factor });
  }

  viewport.addEventListener("pointerdown", onPointerDown, options);
  viewport.addEventListener("pointermove", onPointerMove, options);
  viewport.addEventListener("pointerup", () => (last = null), options);
  viewport.addEventListener("pointercancel", () => (last = null), options);
  viewport.addEventListener("wheel", onWheel, options);
  viewport.addEventListener("keydown", onKey, options);
  viewport.addEventListener("contextmenu", (event) => event.preventDefault(), options);
  if (walking) walk(listening.signal);
  return () => listening.abort();
}

/** Steps for as long as keys are held. They go by position, so that any keyboard layout has the same four. */
function walk(signal: AbortSignal): void {
  const held = new Map<string, Pair>();
  let running = false;
  let isStepping = false;

  function step(lastMs: number): void {
    isStepping = held.size > 0 && !signal.aborted;
    if (!isStepping) return;
    requestAnimationFrame(() => {
      const nowMs = performance.now();
      const metres = (WALK_M_PER_S * (running ? RUN_FACTOR : 1) * Math.min(nowMs - lastMs, 250)) / 1000;
      const step_m = [...held.values()].reduce<Pair>(([x, y], way) => [x + way[0] * metres, y + way[1] * metres], [0, 0]);
      backend.gesture({ type: "walk", step_m });
      step(nowMs);
    });
  }

  function onKey(event: KeyboardEvent): void {
    const way = WALK_KEYS[event.code];
    running = event.shiftKey;
    if (way && event.type === "keydown" && !event.ctrlKey && !event.metaKey) held.set(event.code, way);
    else held.delete(event.code);
    if (!isStepping) step(performance.now());
  }

  window.addEventListener("keydown", onKey, { signal });
  window.addEventListener("keyup", onKey, { signal });
  window.addEventListener("blur", () => held.clear(), { signal });
}
