// Sends the pointer to the tool or to the camera. Rust is asked where the ground is, so events wait their turn.

import * as backend from "../backend";
import type { Pair } from "../backend";
import { attempt } from "../state/studio";
import { choose } from "../state/workspace";
import { type Pointer, type ToolDrag, layRoad, pickPlant, startToolDrag } from "../tools/behaviours";
import { dragCamera } from "./camera";

const GRAB_RADIUS_PX = 16;
/** A press that moves less than this is a click. */
const CLICK_PX = 4;

interface Sample extends Omit<Pointer, "spot"> {
  kind: "press" | "move" | "release" | "leave";
  /** What a press with this button and these keys is for. */
  role: "tool" | "orbit" | "pan";
}

export function trackPointer(viewport: HTMLElement, signal: AbortSignal): void {
  const queue: Sample[] = [];
  let drag: { toolDrag: ToolDrag | null; start: Sample; last: Pair; hasMoved: boolean } | null = null;

  async function locate(samples: Sample[]): Promise<Pointer[]> {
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
    if (drag.toolDrag) return drag.toolDrag.move(await locate(samples));
    dragCamera(
      [((place[0] - drag.last[0]) * clientWidth) / clientHeight, place[1] - drag.last[1]],
      drag.start.role === "pan",
    );
    drag.last = place;
  }

  async function handle(sample: Sample): Promise<unknown> {
    if (sample.kind === "move") {
      const firstOther = queue.findIndex(({ kind }) => kind !== "move");
      const samples = [sample, ...queue.splice(0, firstOther < 0 ? queue.length : firstOther)];
      return move(samples, samples.at(-1) ?? sample);
    }
    if (sample.kind === "leave") {
      choose({ hover: null });
      return;
    }
    if (sample.kind === "press") {
      const [pointer] = sample.role === "tool" ? await locate([sample]) : [];
      return (drag = {
        toolDrag: pointer ? await startToolDrag(pointer) : null,
        start: sample,
        last: sample.place,
        hasMoved: false,
      });
    }
    const ended = drag;
    drag = null;
    if (ended?.toolDrag) return ended.toolDrag.release?.();
    if (ended?.start.role === "tool" && !ended.hasMoved) await pickPlant(sample.place);
  }

  async function enqueue(...samples: Sample[]): Promise<void> {
    queue.push(...samples);
    if (viewport.ariaBusy) return;
    viewport.ariaBusy = "true";
    for (let next = queue.shift(); next; next = queue.shift()) await attempt(handle(next));
    viewport.ariaBusy = null;
  }

  const listenerFor = (kind: Sample["kind"]) => (event: PointerEvent) => {
    const { left, top, width, height } = viewport.getBoundingClientRect();
    if (kind === "press") viewport.setPointerCapture(event.pointerId);
    // The end of a drag is reported as leaving, wherever it is.
    if (kind === "leave" && document.elementFromPoint(event.clientX, event.clientY) === viewport) return;
    void enqueue({
      kind,
      role: event.button === 2 || event.shiftKey ? "pan" : event.button === 1 || event.altKey ? "orbit" : "tool",
      place: [(event.clientX - left) / width, (event.clientY - top) / height],
      pressure: event.pointerType === "pen" ? event.pressure : 1,
      grabRadius: GRAB_RADIUS_PX / height,
      isInverted: event.ctrlKey || event.metaKey,
    });
  };

  /** The keyboard points at the middle of the view, and Enter clicks there. Shift adds a point to a road. */
  async function onKey(event: KeyboardEvent): Promise<void> {
    const middle = {
      role: "tool",
      place: [0.5, 0.5],
      pressure: 1,
      grabRadius: 0,
      isInverted: event.ctrlKey,
    } satisfies Omit<Sample, "kind">;
    if (event.type === "keyup" && event.key.startsWith("Arrow") && !drag) return enqueue({ ...middle, kind: "move" });
    if (event.type !== "keydown" || event.key !== "Enter" || (!event.shiftKey && (await layRoad()))) return;
    await enqueue({ ...middle, kind: "press" }, { ...middle, kind: "release" });
  }

  const options = { signal };
  viewport.addEventListener("pointerdown", listenerFor("press"), options);
  viewport.addEventListener("pointermove", listenerFor("move"), options);
  viewport.addEventListener("pointerup", listenerFor("release"), options);
  viewport.addEventListener("pointercancel", listenerFor("release"), options);
  viewport.addEventListener("pointerleave", listenerFor("leave"), options);
  viewport.addEventListener("dblclick", () => void layRoad(), options);
  viewport.addEventListener("keydown", (event) => void onKey(event), options);
  viewport.addEventListener("keyup", (event) => void onKey(event), options);
  viewport.addEventListener("contextmenu", (event) => event.preventDefault(), options);
}
