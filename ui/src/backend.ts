// The calls of `src-tauri/src/commands.rs`.

import { Channel, invoke } from "@tauri-apps/api/core";

import type { Command, Done, Gesture, Layout, PresetInfo, Status } from "./bindings";

export interface Listeners {
  status: (status: Status) => void;
  display: (display: string) => void;
  warning: (warning: string) => void;
}

export function connect({ status, display, warning }: Listeners): Promise<void> {
  return invoke("connect", { status: new Channel(status), display: new Channel(display), warning: new Channel(warning) });
}

export function presets(): Promise<PresetInfo[]> {
  return invoke("presets");
}

/** Rejects with the refusal. */
export function command(command: Command): Promise<Done> {
  return invoke("command", { command });
}

export function gesture(gesture: Gesture): void {
  void invoke("gesture", { gesture });
}

export function layout(layout: Layout): void {
  void invoke("layout", { layout });
}

/** Waits for the canvas presenter's next frame. It is null once there will be no more. */
export async function nextFrame(): Promise<ImageData | null> {
  const bytes = await invoke<ArrayBuffer>("next_frame").catch(() => null);
  if (!bytes) return null;
  const header = new DataView(bytes);
  return new ImageData(new Uint8ClampedArray(bytes, 8), header.getUint32(0, true), header.getUint32(4, true));
}
