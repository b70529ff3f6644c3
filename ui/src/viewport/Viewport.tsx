import { type JSX, useEffect, useRef } from "react";

import * as backend from "../backend";
import { reportLayout } from "./layout";
import { steer } from "./steering";

/** Takes all input for the scene. The native presenter covers it with a window, and the other paints into it. */
export function Viewport({ walking }: { walking: boolean }): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => (canvas.current ? reportLayout(canvas.current) : undefined), []);
  useEffect(() => (canvas.current ? steer(canvas.current, walking) : undefined), [walking]);
  useEffect(() => void (canvas.current && paintFrames(canvas.current)), []);
  return (
    <main>
      <canvas id="viewport" ref={canvas} tabIndex={0} aria-label="The landscape. Arrow keys turn the view, and + and − zoom." />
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
