// Turns drags, the wheel and the keys into camera gestures.

import * as backend from "../backend";
import type { Pair } from "../backend";
import { workspace } from "../state/workspace";

const WALK_M_PER_S = 5;
const RUN_FACTOR = 4;
const WHEEL_PX_PER_WALKED_M = 40;
/** A longer frame counts as this, so that a stall does not end in a leap. */
const MAX_STEP_MS = 250;
const ZOOM_PER_WHEEL_PX = 0.0018;
/** An arrow key acts as a drag of this share of the viewport's height. */
const KEY_DRAG = 0.04;
const WALK_KEYS: Record<string, Pair> = { KeyW: [0, 1], KeyA: [-1, 0], KeyS: [0, -1], KeyD: [1, 0] };
const TURN_KEYS: Record<string, Pair> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const ZOOM_KEYS: Record<string, number> = { "+": 0.8, "=": 0.8, "-": 1.25 };

function isWalking(): boolean {
  return workspace().isWalking && !workspace().editor;
}

/** The drag is in viewport heights. */
export function dragCamera(drag: Pair, pans: boolean): void {
  backend.gesture({ type: isWalking() ? "look" : pans ? "pan" : "orbit", drag });
}

export function controlCamera(viewport: HTMLElement, signal: AbortSignal): void {
  function onWheel(event: WheelEvent): void {
    event.preventDefault();
    if (isWalking()) backend.gesture({ type: "walk", step_m: [0, -event.deltaY / WHEEL_PX_PER_WALKED_M] });
    else backend.gesture({ type: "zoom", factor: Math.exp(event.deltaY * ZOOM_PER_WHEEL_PX) });
  }

  function onKey(event: KeyboardEvent): void {
    const direction = TURN_KEYS[event.key];
    const factor = ZOOM_KEYS[event.key];
    // A pan moves the view in the direction of the key, and so the ground against it.
    const step = event.shiftKey && !isWalking() ? -KEY_DRAG : KEY_DRAG;
    if (direction) dragCamera([direction[0] * step, direction[1] * step], event.shiftKey);
    if (factor && !isWalking()) backend.gesture({ type: "zoom", factor });
  }

  viewport.addEventListener("wheel", onWheel, { signal, passive: false });
  viewport.addEventListener("keydown", onKey, { signal });
  walk(signal);
}

/** Steps for as long as keys are held. They go by position, so that any keyboard layout has the same four. */
function walk(signal: AbortSignal): void {
  const held = new Map<string, Pair>();
  let isRunning = false;
  let isStepping = false;

  function step(lastMs: number): void {
    isStepping = held.size > 0 && !signal.aborted;
    if (!isStepping) return;
    requestAnimationFrame(() => {
      const nowMs = performance.now();
      const metres = (WALK_M_PER_S * (isRunning ? RUN_FACTOR : 1) * Math.min(nowMs - lastMs, MAX_STEP_MS)) / 1000;
      const step_m = [...held.values()].reduce<Pair>(
        ([x, y], direction) => [x + direction[0] * metres, y + direction[1] * metres],
        [0, 0],
      );
      backend.gesture({ type: "walk", step_m });
      step(nowMs);
    });
  }

  function onKey(event: KeyboardEvent): void {
    const direction = WALK_KEYS[event.code];
    isRunning = event.shiftKey;
    const isTyping = event.target instanceof HTMLInputElement || document.querySelector("dialog[open]") !== null;
    if (direction && event.type === "keydown" && isWalking() && !isTyping && !event.ctrlKey && !event.metaKey)
      held.set(event.code, direction);
    else held.delete(event.code);
    if (!isStepping) step(performance.now());
  }

  window.addEventListener("keydown", onKey, { signal });
  window.addEventListener("keyup", onKey, { signal });
  window.addEventListener("blur", () => held.clear(), { signal });
}
