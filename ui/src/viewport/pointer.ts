// Shares the pointer out between the tool and the camera. Rust is asked where the ground is, so events wait their turn.

import * as backend from "../backend";
import type { Pair } from "../backend";
import { attempt } from "../state/studio";
import { choose } from "../state/workspace";
import { type Hold, type Touch, click, layRoad, press } from "../tools/behaviours";
import { turn } from "./steering";

const REACH_PX = 16;
/** A press that moves less than this is a click. */
const CLICK_PX = 4;

interface Sample extends Omit<Touch, "spot"> {
  kind: "press" | "move" | "release" | "leave";
  /** What a press with this button and these keys is for. */
  role: "tool" | "orbit" | "pan";
}

export function trackPointer(viewport: HTMLElement, signal: AbortSignal): void {
  const queue: Sample[] = [];
  let drag: { hold: Hold | null; start: Sample; last: Pair; hasMoved: boolean } | null = null;

  async function locate(samples: Sample[]): Promise<Touch[]> {
    const spots = await backend.locate(samples.map(({ place }) => place));
    choose({ hover: spots.at(-1) ?? null });
    return samples.map((sample, index) => ({ ...sample, spot: spots[index] ?? null }));
  }

  async function move(samples: Sample[], { place }: Sample): Promise<unknown> {
    if (!drag) return locate(samples.slice(-1));
    const { clientWidth, clientHeight } = viewport;
    drag.hasMoved ||=
      Math.hypot((place[0] - drag.start.place[0]) * clientWidth, (place[1] - drag.start.place[1]) * clientHeight) >
      CLICK_PX;
    if (!drag.hasMoved) return;
    if (drag.hold) return drag.hold.move(await locate(samples));
    turn(
      [((place[0] - drag.last[0]) * clientWidth) / clientHeight, place[1] - drag.last[1]],
      drag.start.role === "pan",
    );
    drag.last = place;
  }

  async function take(sample: Sample): Promise<unknown> {
    if (sample.kind === "move") {
      const others = queue.findIndex(({ kind }) => kind !== "move");
      const samples = [sample, ...queue.splice(0, others < 0 ? queue.length : others)];
      return move(samples, samples.at(-1) ?? sample);
    }
    if (sample.kind === "leave") {
      choose({ hover: null });
      return;
    }
    if (sample.kind === "press") {
      const [touch] = sample.role === "tool" ? await locate([sample]) : [];
      return (drag = { hold: touch ? await press(touch) : null, start: sample, last: sample.place, hasMoved: false });
    }
    const ended = drag;
    drag = null;
    if (ended?.hold) return ended.hold.release?.();
    if (ended?.start.role === "tool" && !ended.hasMoved) await click(sample.place);
  }

  async function enqueue(...samples: Sample[]): Promise<void> {
    queue.push(...samples);
    if (viewport.ariaBusy) return;
    viewport.ariaBusy = "true";
    for (let next = queue.shift(); next; next = queue.shift()) await attempt(take(next));
    viewport.ariaBusy = null;
  }

  const sampler = (kind: Sample["kind"]) => (event: PointerEvent) => {
    const { left, top, width, height } = viewport.getBoundingClientRect();
    if (kind === "press") viewport.setPointerCapture(event.pointerId);
    // The end of a drag is reported as leaving, wherever it is.
    if (kind === "leave" && document.elementFromPoint(event.clientX, event.clientY) === viewport) return;
    void enqueue({
      kind,
      role: event.button === 2 || event.shiftKey ? "pan" : event.button === 1 || event.altKey ? "orbit" : "tool",
      place: [(event.clientX - left) / width, (event.clientY - top) / height],
      pressure: event.pointerType === "pen" ? event.pressure : 1,
      reach: REACH_PX / height,
      isInverted: event.ctrlKey || event.metaKey,
    });
  };

  /** The keyboard points at the middle of the view, and Enter clicks there. Shift adds a point to a road. */
  async function onKey(event: KeyboardEvent): Promise<void> {
    const middle = { role: "tool", place: [0.5, 0.5], pressure: 1, reach: 0, isInverted: event.ctrlKey } satisfies Omit<
      Sample,
      "kind"
    >;
    if (event.type === "keyup" && event.key.startsWith("Arrow") && !drag) return enqueue({ ...middle, kind: "move" });
    if (event.type !== "keydown" || event.key !== "Enter" || (!event.shiftKey && (await layRoad()))) return;
    await enqueue({ ...middle, kind: "press" }, { ...middle, kind: "release" });
  }

  const options = { signal };
  viewport.addEventListener("pointerdown", sampler("press"), options);
  viewport.addEventListener("pointermove", sampler("move"), options);
  viewport.addEventListener("pointerup", sampler("release"), options);
  viewport.addEventListener("pointercancel", sampler("release"), options);
  viewport.addEventListener("pointerleave", sampler("leave"), options);
  viewport.addEventListener("dblclick", () => void layRoad(), options);
  viewport.addEventListener("keydown", (event) => void onKey(event), options);
  viewport.addEventListener("keyup", (event) => void onKey(event), options);
  viewport.addEventListener("contextmenu", (event) => event.preventDefault(), options);
}
