// Tests wait for a condition, and never for a length of time.

import { setTimeout as sleep } from "node:timers/promises";

/** Only a failing test waits this long, so it is generous enough for a busy machine. */
export const TIMEOUT_MS = 1000 * (process.env.ECOTONE_PATIENCE_S ?? 240);
/** The pause between probes doubles from the first to the last, so that a long wait costs little. */
const [FIRST_PAUSE_MS, LAST_PAUSE_MS] = [20, 640];

/** Resolves with the first truthy result of `probe`. If it throws, it is tried again, and the last error is reported. */
export async function until(what, probe) {
  const deadline = Date.now() + TIMEOUT_MS;
  let failure = "";
  for (let pauseMs = FIRST_PAUSE_MS; Date.now() < deadline; pauseMs = Math.min(2 * pauseMs, LAST_PAUSE_MS)) {
    try {
      const result = await probe();
      if (result) return result;
    } catch (error) {
      failure = `: ${error.message}`;
    }
    await sleep(pauseMs);
  }
  throw new Error(`gave up waiting until ${what}${failure}`);
}

/** Fails, rather than hangs, if a promise is never settled. */
export function inTime(what, promise) {
  const timeout = sleep(TIMEOUT_MS, null, { ref: false }).then(() => {
    throw new Error(`gave up waiting until ${what}`);
  });
  return Promise.race([promise, timeout]);
}
