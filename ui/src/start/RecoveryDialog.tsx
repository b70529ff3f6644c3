import { type JSX, useState } from "react";

import * as backend from "../backend";
import type { Recoverable } from "../bindings";
import { Button } from "../controls/buttons";
import { Modal } from "../controls/Modal";
import { question } from "../controls/question";
import { fileName, moment } from "../format";
import { attempt } from "../state/studio";

export function RecoveryDialog({
  works,
  answer,
}: {
  works: Recoverable[];
  answer: (id: string | null) => void;
}): JSX.Element {
  const [left, setLeft] = useState(works);

  async function discard(work: Recoverable): Promise<void> {
    if (!(await question("Discard this work?", "It cannot be brought back.", [["confirm", "Discard"]]))) return;
    if ((await attempt(backend.discardRecoverable(work.id))) === undefined) return;
    if (left.length === 1) answer(null);
    else setLeft(left.filter((other) => other !== work));
  }

  return (
    <Modal title="Recover unsaved work?" cancel={() => answer(null)}>
      <p>Ecotone stopped before this was saved.</p>
      {left.map((work) => (
        <div key={work.id} className="recoverable">
          <span className="two-lines" title={work.project ?? undefined}>
            <span>{work.project ? fileName(work.project) : "Untitled"}</span>
            <span className="quiet">
              Year {work.year}, autosaved {moment(work.saved_unix_s)}
            </span>
          </span>
          <Button className="primary recover" hint="Open it as it was" act={() => answer(work.id)}>
            Recover
          </Button>
          <Button hint="Delete it for good" act={() => discard(work)}>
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
