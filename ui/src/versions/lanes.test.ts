import { expect, test } from "vitest";

import { layOut } from "./lanes";

/** Snapshots are written as `child<parent`, newest first. Each row comes back as its lane and its parent's row. */
function rows(base: string | null, ...snapshots: string[]): number[][] {
  const parsed = snapshots.map((text) => text.split("<")).map(([name = "", parent = null]) => ({ name, parent }));
  return layOut(parsed, base).map(({ lane, parent }) => [lane, parent]);
}

test("the present alone has no line", () => {
  expect(rows(null)).toEqual([[0, -1]]);
});

test("a history without branches takes one lane", () => {
  expect(rows("b", "b<a", "a")).toEqual([
    [0, 1],
    [0, 2],
    [0, -1],
  ]);
});

test("a branch takes a second lane down to the fork", () => {
  expect(rows("dry", "dry<young", "wet<young", "young")).toEqual([
    [0, 1],
    [0, 3],
    [1, 3],
    [0, -1],
  ]);
});

test("after a restore the present passes the later snapshots", () => {
  expect(rows("a", "c<b", "b<a", "a")).toEqual([
    [0, 3],
    [1, 2],
    [1, 3],
    [0, -1],
  ]);
});

test("a lane is used again below the fork at which it ended", () => {
  expect(rows("e", "e<c", "d<c", "c<a", "b<a", "a").map(([lane]) => lane)).toEqual([0, 0, 1, 0, 1, 0]);
});

test("a snapshot whose parent is gone is a root", () => {
  expect(rows("b", "b<deleted", "a")).toEqual([
    [0, 1],
    [0, -1],
    [0, -1],
  ]);
});
