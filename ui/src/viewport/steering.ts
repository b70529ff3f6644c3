// Turns drags, the wheel and the keys into camera gestures.

import * as backend from "../backend";
import type { Pair } from "../backend";
import { workspace } from "../state/workspace";

const WALK_M_PER_S = 5;
const RUN_FACTOR = 4;
const ZOOM_PER_WHEEL_PX = 0.0018;
const KEY_TURN = 0.04;
const WALK_KEYS: Record<string, Pair> = { KeyW: [0, 1], KeyA: [-1, 0], KeyS: [0, -1], KeyD: [1, 0] };
const TURN_KEYS: Record<string, Pair> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const ZOOM_KEYS: Record<string, number> = { "+": 0.8, "=": 0.8, "-": 1.25 };

function isWalking(): boolean {
  return workspace().isWalking && !workspace().editor;
}

/** The drag is in viewport heights. */
export function turn(drag: Pair, pans: boolean): void {
  backend.gesture({ type: isWalking() ? "look" : pans ? "pan" : "orbit", drag });
}

export function steer(viewport: HTMLElement, signal: AbortSignal): void {
  function onWheel(event: WheelEvent): void {
    event.preventDefault();
    if (isWalking()) backend.gesture({ type: "walk", step_m: [0, -event.deltaY / 40] });
    else backend.gesture({ type: "zoom", factor: Math.exp(event.deltaY * ZOOM_PER_WHEEL_PX) });
  }

  function onKey(event: KeyboardEvent): void {
    const way = TURN_KEYS[event.key];
    const factor = ZOOM_KEYS[event.key];
    // A pan moves the view the way of the key, and so the ground against it.
    const step = event.shiftKey && !isWalking() ? -KEY_TURN : KEY_TURN;
    if (way) turn([way[0] * step, way[1] * step], event.shiftKey);
    if (factor && !isWalking()) backend.gesture({ type: "zoom", factor });
  }

  viewport.addEventListener("wheel", onWheel, { signal, passive: false });
  viewport.addEventListener("keydown", onKey, { signal });
  walk(signal);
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
      const step_m = [...held.values()].reduce<Pair>(
        ([x, y], way) => [x + way[0] * metres, y + way[1] * metres],
        [0, 0],
      );
      backend.gesture({ type: "walk", step_m });
      step(nowMs);
    });
  }

  function onKey(event: KeyboardEvent): void {
    const way = WALK_KEYS[event.code];
    running = event.shiftKey;
    const isTyping = event.target instanceof HTMLInputElement || document.querySelector("dialog[open]") !== null;
    if (way && event.type === "keydown" && isWalking() && !isTyping && !event.ctrlKey && !event.metaKey)
      held.set(event.code, way);
    else held.delete(event.code);
    if (!isStepping) step(performance.now());
  }

  window.addEventListener("keydown", onKey, { signal });
  window.addEventListener("keyup", onKey, { signal });
  window.addEventListener("blur", () => held.clear(), { signal });
}
