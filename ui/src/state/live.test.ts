import { expect, test, vi } from "vitest";

import { deferred } from "../testing/fixtures";
import { currentGesture, newestOnly, uniqueGesture } from "./live";
import { useStudio } from "./studio";

test("of the tasks that come while one runs, only the newest runs", async () => {
  const [enqueue, work, started] = [newestOnly(), deferred<null>(), [] as number[]];
  for (const task of [1, 2, 3]) enqueue(() => (started.push(task), work.promise));
  expect(started).toEqual([1]);
  work.resolve(null);
  await vi.waitFor(() => expect(started).toEqual([1, 3]));
});

test("a task that throws is reported, and the next one runs", async () => {
  const [enqueue, next] = [newestOnly(), deferred<null>()];
  enqueue(() => {
    throw new Error("no document");
  });
  enqueue(() => Promise.resolve().then(() => next.resolve(null)));
  await next.promise;
  expect(useStudio.getState().notices).toEqual([{ text: "no document", isError: true }]);
});

test("a held key is one gesture, and so one step of Undo", () => {
  const press = (repeat: boolean): number => {
    dispatchEvent(Object.assign(new Event("keydown"), { repeat }));
    return currentGesture();
  };
  const first = press(false);
  expect(press(true)).toBe(first);
  expect(press(false)).not.toBe(first);
});

test("a unique gesture is neither the one before it nor the one after", () => {
  expect(new Set([currentGesture(), uniqueGesture(), currentGesture(), uniqueGesture()]).size).toBe(4);
});
