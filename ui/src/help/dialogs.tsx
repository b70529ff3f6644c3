// What the Help menu opens.

import * as backend from "../backend";
import { ask } from "../state/dialogs";
import { attempt } from "../state/studio";
import { AboutDialog } from "./AboutDialog";
import { LogDialog } from "./LogDialog";

export async function openManual(): Promise<void> {
  // Its text and the Markdown parser are loaded only now, so that they do not slow the start.
  const loaded = await attempt(import("./ManualDialog"));
  if (loaded) await ask<null>((answer) => <loaded.ManualDialog close={() => answer(null)} />);
}

export async function openLog(): Promise<void> {
  const about = await attempt(backend.about());
  if (about) await ask<null>((answer) => <LogDialog about={about} close={() => answer(null)} />);
}

export async function openAbout(): Promise<void> {
  const about = await attempt(backend.about());
  if (about) await ask<null>((answer) => <AboutDialog about={about} close={() => answer(null)} />);
}
