// Values that change faster than Rust answers.

import { useEffect, useEffectEvent, useState } from "react";

import { attempt } from "./studio";

/** A status can arrive just after the answer to its command. */
const STATUS_LAG_MS = 300;

/** Changes with each press of a button or a key, and after a field is left, which may have sent a figure. */
let gesture = 0;
addEventListener("focusin", () => gesture++, true);
addEventListener("pointerdown", () => gesture++, true);
addEventListener("keydown", (event) => event.repeat || gesture++, true);

/** For work that belongs to whatever the artist last did. */
export function currentGesture(): number {
  return gesture;
}

/** Differs from every other. */
export function uniqueGesture(): number {
  gesture += 2;
  return gesture - 1;
}

/** Runs one task at a time, and of those that come meanwhile only the newest, so that nothing queues up. */
export function newestOnly(): (task: () => Promise<unknown>) => void {
  let waiting: (() => Promise<unknown>) | null = null;
  let isBusy = false;
  async function work(): Promise<void> {
    isBusy = true;
    while (waiting) {
      const task = waiting;
      waiting = null;
      // A task that throws at once must not leave the queue busy for good.
      await attempt((async () => task())());
    }
    isBusy = false;
  }
  return (task) => {
    waiting = task;
    if (!isBusy) void work();
  };
}

/** A value to show, which follows the pointer at once, and the function that changes it. */
export function useLive<Value>(
  value: Value,
  send: (value: Value, gesture: number) => unknown,
): [Value, (value: Value) => void] {
  const [pending, setPending] = useState<{ value: Value } | null>(null);
  const [enqueue] = useState(newestOnly);
  function change(next: Value): void {
    const [sent, sentIn] = [{ value: next }, gesture];
    setPending(sent);
    enqueue(async () => {
      const sending = send(next, sentIn);
      const settle = (): void => setPending((newest) => (newest === sent ? null : newest));
      if (sending instanceof Promise) await sending.then(() => setTimeout(settle, STATUS_LAG_MS));
      else settle();
    });
  }
  return [pending ? pending.value : value, change];
}

/** Asks again whenever `key` changes. The last answer stands until the next has come. */
export function useQuery<Answer>(key: unknown, query: () => Promise<Answer>): Answer | undefined {
  const [answer, setAnswer] = useState<Answer>();
  const [enqueue] = useState(newestOnly);
  const refresh = useEffectEvent(() => enqueue(() => query().then(setAnswer)));
  useEffect(() => refresh(), [key]);
  return answer;
}
