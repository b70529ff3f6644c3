// The document as the page sees it. Rust owns it; the page only asks and is told.

import { create } from "zustand";

import * as backend from "../backend";
import type { Status } from "../backend";
import type { Command, Done, Edit, Setting } from "../bindings";

interface Notice {
  text: string;
  isError: boolean;
}

/** Long work that the page waits for. */
export interface Job {
  label: string;
  shareDone: number | null;
  cancel: () => void;
}

interface Studio {
  status: Status | null;
  /** Names the presenter and the adapter. */
  display: string;
  notices: Notice[];
  jobs: Job[];
}

const MAX_NOTICES = 3;
/** A notice stays this long, and longer by the time that it takes to read. */
const NOTICE_MS = 7_000;
const READING_MS_PER_LETTER = 40;
/** Work that is done sooner is never shown as a job. */
const JOB_POLL_MS = 200;

export const useStudio = create<Studio>(() => ({ status: null, display: "", notices: [], jobs: [] }));

export function connect(): void {
  void backend.connect({
    status: (status) => useStudio.setState({ status }),
    display: (display) => useStudio.setState({ display }),
    warning: (text) => notify(text, true),
  });
}

/** For code that runs only once the first status has come. */
export function status(): Status {
  return present(useStudio.getState().status);
}

export function useStatus(): Status {
  return present(useStudio((studio) => studio.status));
}

function present(status: Status | null): Status {
  if (!status) throw new Error("the document has not been opened yet");
  return status;
}

/** An error stays until it is dismissed. */
export function notify(text: string, isError = false): void {
  const notice = { text, isError };
  useStudio.setState(({ notices }) => ({
    notices: [...notices.filter((other) => other.text !== text), notice].slice(-MAX_NOTICES),
  }));
  if (!isError) setTimeout(() => dismiss(notice), NOTICE_MS + READING_MS_PER_LETTER * text.length);
}

export function dismiss(notice: Notice): void {
  useStudio.setState(({ notices }) => ({ notices: notices.filter((other) => other !== notice) }));
}

export function reasonOf(refusal: unknown): string {
  return (refusal as Partial<backend.Refusal>).message ?? String(refusal);
}

/** A refusal becomes a notice, and resolves with undefined. */
export async function attempt<Result>(work: Promise<Result>): Promise<Result | undefined> {
  try {
    return await work;
  } catch (refusal) {
    if (!(refusal as Partial<backend.Refusal>).cancelled) notify(reasonOf(refusal), true);
    return undefined;
  }
}

/** Shows work in the status bar while it lasts. Without `stop`, cancelling only stops the waiting. */
export async function asJob<Result>(
  label: string,
  work: Promise<Result>,
  stop?: () => Promise<void>,
  poll = backend.shareDone,
): Promise<Result | undefined> {
  let giveUp = (): void => undefined;
  const givenUp = new Promise<undefined>((resolve) => (giveUp = () => resolve(undefined)));
  const cancel = stop ? () => void stop() : giveUp;
  const isThis = (job: Job): boolean => job.cancel === cancel;
  let isOver = false;
  async function show(): Promise<void> {
    const shareDone = stop ? await poll() : null;
    if (isOver) return;
    // It keeps its place in the list, since the status bar shows and cancels the first.
    const [{ jobs }, job] = [useStudio.getState(), { label, shareDone, cancel }];
    useStudio.setState({
      jobs: jobs.some(isThis) ? jobs.map((other) => (isThis(other) ? job : other)) : [...jobs, job],
    });
  }
  const polling = setInterval(() => void show(), JOB_POLL_MS);
  const result = await Promise.race([attempt(work), givenUp]);
  isOver = true;
  clearInterval(polling);
  useStudio.setState(({ jobs }) => ({ jobs: jobs.filter((job) => !isThis(job)) }));
  return result;
}

/** Each is called with a command before it is sent. */
export const commandWatchers = new Set<(command: Command) => void>();

export async function run(command: Command, label?: string): Promise<Done | undefined> {
  for (const watch of commandWatchers) watch(command);
  const work = backend.command(command);
  const done = await (label ? asJob(label, work, backend.cancel) : attempt(work));
  for (const warning of done?.warnings ?? []) notify(warning);
  return done;
}

export function edit(edit: Edit, label = "Working"): Promise<Done | undefined> {
  return run({ type: "edit", edit }, label);
}

export function set(...settings: Setting[]): Promise<Done | undefined> {
  return edit({ type: "set", settings });
}

/** [`set`] as part of a gesture, all of which is one step of Undo. */
export function drag(gesture: number, ...settings: Setting[]): Promise<Done | undefined> {
  return run({ type: "drag", edit: { type: "set", settings }, gesture });
}
