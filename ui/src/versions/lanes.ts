// The tree of versions in rows and lanes, as a graph of commits is drawn.

import type { SnapshotInfo } from "../bindings";

export interface Node {
  lane: number;
  /** The row of its parent, or -1. */
  parent: number;
}

/**
 * Row 0 is the present, which has come from the snapshot `base`, and the snapshots follow.
 * A line keeps its lane down to its parent, which takes the leftmost of its children's.
 */
export function layOut(newestFirst: Pick<SnapshotInfo, "name" | "parent">[], base: string | null): Node[] {
  const rows = new Map<string | null, number>(newestFirst.map(({ name }, index) => [name, index + 1]));
  const parents = [base, ...newestFirst.map(({ parent }) => parent)].map((name) => rows.get(name) ?? -1);
  // For each lane, the row at which its line ends, or null if it is free.
  let ends: (number | null)[] = [];
  return parents.map((parent, row) => {
    const lane = [ends.indexOf(row), ends.indexOf(null)].find((index) => index >= 0) ?? ends.length;
    ends = ends.map((end) => (end === row ? null : end));
    ends[lane] = parent < 0 ? null : parent;
    return { lane, parent };
  });
}
