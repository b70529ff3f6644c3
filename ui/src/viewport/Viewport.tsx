import { type JSX, useEffect, useRef } from "react";

import * as backend from "../backend";
import { useWorkspace } from "../state/workspace";
import { reportLayout } from "./layout";
import { trackPointer } from "./pointer";
import { controlCamera } from "./camera";

/** Takes all input for the scene. The native presenter covers it with a window, and the other paints into it. */
export function Viewport(): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const hasTool = useWorkspace(({ tool, editor }) => tool !== "select" && !editor);
  useEffect(() => {
    const [element, listening] = [canvas.current, new AbortController()];
    if (!element) return;
    for (const listen of [reportLayout, controlCamera, trackPointer]) listen(element, listening.signal);
    void paintFrames(element);
    return () => listening.abort();
  }, []);
  return (
    <main>
      <canvas
        id="viewport"
        ref={canvas}
        className={hasTool ? "aiming" : undefined}
        tabIndex={0}
        aria-label="The landscape. Arrow keys turn the view, with Shift they pan, and + and − zoom. Enter uses the tool at the middle."
      />
    </main>
  );
}

async function paintFrames(canvas: HTMLCanvasElement): Promise<void> {
  for (let frame = await backend.nextFrame(); frame; frame = await backend.nextFrame()) {
    if (canvas.width !== frame.width || canvas.height !== frame.height) {
      canvas.width = frame.width;
      canvas.height = frame.height;
    }
    canvas.getContext("2d", { alpha: false })?.putImageData(frame, 0, 0);
  }
}
