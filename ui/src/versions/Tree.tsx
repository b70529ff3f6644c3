// The snapshots as a tree, newest first, with the present on top.

import { Columns2, GitBranch, Pencil, RotateCcw, Trash2 } from "lucide-react";
import { type JSX, useState } from "react";

import * as backend from "../backend";
import type { SnapshotInfo } from "../bindings";
import { Button, IconButton } from "../controls/buttons";
import { Picture } from "../controls/Picture";
import { bytes, moment, plural } from "../format";
import { useStatus } from "../state/studio";
import { type Node, layOut } from "./lanes";
import { branch, compare, relabel, remove, restore } from "./snapshots";

const MAX_LANES_WIDTH = 60;
/** From a row's top to its dot. */
const DOT_Y = 24;

function Lanes({ nodes, row }: { nodes: Node[]; row: number }): JSX.Element {
  const lanes = 1 + Math.max(...nodes.map(({ lane }) => lane));
  const step = Math.min(12, MAX_LANES_WIDTH / lanes);
  const x = (lane: number): number => 7 + step * lane;
  const dotX = x(nodes[row]?.lane ?? 0);
  return (
    <svg className="lanes" width={x(lanes - 1) + 7} aria-hidden>
      {nodes.map(({ lane, parent }, from) => {
        if (parent === row) return <path key={from} d={`M${x(lane)} 0V6Q${x(lane)} ${DOT_Y} ${dotX} ${DOT_Y}`} />;
        return (
          from <= row &&
          row < parent && <line key={from} x1={x(lane)} x2={x(lane)} y1={from === row ? DOT_Y : 0} y2="100%" />
        );
      })}
      <circle className={row === 0 ? "now" : undefined} cx={dotX} cy={DOT_Y} r={4} />
    </svg>
  );
}

export function Tree(): JSX.Element {
  const { snapshots, base, is_at_base, info, document_serial } = useStatus();
  const [chosen, setChosen] = useState<string | null>(null);
  const newestFirst = [...snapshots].reverse();
  const nodes = layOut(newestFirst, base);
  return (
    <ul id="versions" className="list tree">
      <li>
        <Lanes nodes={nodes} row={0} />
        <div className="item">
          <span className="two-lines">
            <strong>Now</strong>
            <span className="quiet">
              {is_at_base ? `The same as ${base ?? ""}` : `Year ${info.year} · ${plural(info.plants, "plant")}`}
            </span>
          </span>
        </div>
      </li>
      {newestFirst.map((snapshot, index) => (
        <li
          key={snapshot.name}
          className={snapshot.name === chosen ? "chosen" : undefined}
          data-snapshot={snapshot.name}
        >
          <Lanes nodes={nodes} row={index + 1} />
          <button
            className="item"
            aria-expanded={snapshot.name === chosen}
            title={snapshot.note || snapshot.name}
            onClick={() => setChosen(snapshot.name === chosen ? null : snapshot.name)}
          >
            <Picture
              className="map"
              version={`${document_serial} ${snapshot.saved_unix_s}`}
              fetch={() => backend.snapshotThumbnail(snapshot.name)}
            />
            <span className="two-lines">
              <span className={snapshot.automatic ? "quiet-name" : undefined}>{snapshot.name}</span>
              <span className="quiet">
                Year {snapshot.year} · {plural(snapshot.plants, "plant")}
              </span>
            </span>
            <span className="quiet cost">{bytes(snapshot.own_bytes)}</span>
          </button>
          {snapshot.name === chosen && <Actions snapshot={snapshot} />}
        </li>
      ))}
    </ul>
  );
}

function Actions({ snapshot }: { snapshot: SnapshotInfo }): JSX.Element {
  return (
    <div className="stack">
      {snapshot.note && <p className="note">{snapshot.note}</p>}
      <div className="buttons">
        <Button id="restore" icon={RotateCcw} hint="Go back to it. Later snapshots stay." act={() => restore(snapshot)}>
          Restore
        </Button>
        <Button
          id="branch"
          icon={GitBranch}
          hint="Go back to it, and start a named line of versions"
          act={() => branch(snapshot)}
        >
          Branch…
        </Button>
      </div>
      <div className="inline">
        <span className="quiet spacer">
          {snapshot.automatic ? "Automatic, " : ""}
          {moment(snapshot.saved_unix_s)}
        </span>
        <IconButton
          id="compare-with-now"
          icon={Columns2}
          label="Compare it with the present"
          act={() => compare(snapshot.name, null)}
        />
        <IconButton id="relabel" icon={Pencil} label="Change its name and note" act={() => relabel(snapshot)} />
        <IconButton id="delete-snapshot" icon={Trash2} label="Delete it" act={() => remove(snapshot)} />
      </div>
    </div>
  );
}
