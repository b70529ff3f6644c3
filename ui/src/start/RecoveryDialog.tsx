import { type JSX, useState } from "react";

import * as backend from "../backend";
import type { Recoverable } from "../bindings";
import { Button } from "../controls/buttons";
import { Modal } from "../controls/Modal";
import { question } from "../controls/question";
import { fileName, moment } from "../format";
import { attempt } from "../state/studio";

export function RecoveryDialog({
  autosaves,
  answer,
}: {
  autosaves: Recoverable[];
  answer: (id: string | null) => void;
}): JSX.Element {
  const [left, setLeft] = useState(autosaves);

  async function discard(autosave: Recoverable): Promise<void> {
    if (!(await question("Discard this work?", "It cannot be brought back.", [["confirm", "Discard"]]))) return;
    if ((await attempt(backend.discardRecoverable(autosave.id))) === undefined) return;
    if (left.length === 1) answer(null);
    else setLeft(left.filter((other) => other !== autosave));
  }

  return (
    <Modal title="Recover unsaved work?" cancel={() => answer(null)}>
      <p>Ecotone stopped before this was saved.</p>
      {left.map((autosave) => (
        <div key={autosave.id} className="recoverable">
          <span className="two-lines" title={autosave.project ?? undefined}>
            <span>{autosave.project ? fileName(autosave.project) : "Untitled"}</span>
            <span className="quiet">
              Year {autosave.year}, autosaved {moment(autosave.saved_unix_s)}
            </span>
          </span>
          <Button className="primary recover" hint="Open it as it was" act={() => answer(autosave.id)}>
            Recover
          </Button>
          <Button hint="It cannot be brought back" act={() => discard(autosave)}>
            Discard
          </Button>
        </div>
      ))}
      <div className="actions">
        <Button id="later" hint="It stays under File, Recover unsaved work" act={() => answer(null)}>
          Decide later
        </Button>
      </div>
    </Modal>
  );
}
