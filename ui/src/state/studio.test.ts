import { afterEach, beforeEach, expect, test, vi } from "vitest";

import * as backend from "../backend";
import { deferred } from "../testing/fixtures";
import { asJob, attempt, notify, run, useStudio } from "./studio";

vi.mock("../backend");

const notices = (): string[] => useStudio.getState().notices.map(({ text }) => text);
const jobs = (): string[] => useStudio.getState().jobs.map(({ label }) => label);

beforeEach(() => {
  vi.useFakeTimers();
  useStudio.setState(useStudio.getInitialState());
});
afterEach(() => void vi.useRealTimers());

test("a notice goes by itself, and an error stays", () => {
  notify("saved");
  notify("the disk is full", true);
  vi.runAllTimers();
  expect(notices()).toEqual(["the disk is full"]);
});

test("only the three newest notices show, each once", () => {
  for (const text of ["a", "b", "c", "d", "c"]) notify(text, true);
  expect(notices()).toEqual(["b", "d", "c"]);
});

test("a refusal is shown, and a cancellation is not", async () => {
  const refusal = (message: string, cancelled: boolean): Promise<null> =>
    Promise.reject(Object.assign(new Error(message), { cancelled }));
  expect(await attempt(refusal("it was cancelled", true))).toBeUndefined();
  expect(await attempt(refusal("there is no such file", false))).toBeUndefined();
  expect(notices()).toEqual(["there is no such file"]);
});

test("a command's warnings become notices", async () => {
  vi.mocked(backend.command).mockResolvedValue({ warnings: ["metres were assumed"], unsaved: true, is_at_base: false });
  expect(await run({ type: "undo" })).toMatchObject({ unsaved: true });
  expect(notices()).toEqual(["metres were assumed"]);
});

test("a job shows its progress once it has lasted, and cancelling waits for the work to stop", async () => {
  const [work, stop] = [deferred<string>(), vi.fn(() => Promise.resolve())];
  const result = asJob("Saving", work.promise, stop, () => Promise.resolve(0.5));
  expect(jobs()).toEqual([]);
  await vi.advanceTimersToNextTimerAsync();
  expect(useStudio.getState().jobs).toMatchObject([{ label: "Saving", shareDone: 0.5 }]);
  useStudio.getState().jobs[0]?.cancel();
  await vi.advanceTimersToNextTimerAsync();
  expect([stop.mock.calls.length, jobs()]).toEqual([1, ["Saving"]]);
  work.resolve("stopped");
  expect([await result, jobs()]).toEqual(["stopped", []]);
});

test("cancelling work that cannot be stopped ends the waiting", async () => {
  const result = asJob("Reading", deferred().promise);
  await vi.advanceTimersToNextTimerAsync();
  useStudio.getState().jobs[0]?.cancel();
  expect([await result, jobs()]).toEqual([undefined, []]);
});

test("of two jobs the first stays first, so that Cancel means what the status bar shows", async () => {
  const [work, firsts] = [deferred<null>(), new Set<string | undefined>()];
  const both = [asJob("Exporting", work.promise), asJob("Reading", work.promise)];
  const unsubscribe = useStudio.subscribe(() => firsts.add(jobs()[0]));
  await vi.advanceTimersByTimeAsync(1_000);
  unsubscribe();
  expect([[...firsts], jobs()]).toEqual([["Exporting"], ["Exporting", "Reading"]]);
  work.resolve(null);
  await Promise.all(both);
});

test("progress that arrives after the end does not bring a job back", async () => {
  const [work, progress] = [deferred<null>(), deferred<number>()];
  const result = asJob(
    "Saving",
    work.promise,
    () => Promise.resolve(),
    () => progress.promise,
  );
  await vi.advanceTimersToNextTimerAsync();
  work.resolve(null);
  await result;
  progress.resolve(0.9);
  await vi.runAllTimersAsync();
  expect(jobs()).toEqual([]);
});
