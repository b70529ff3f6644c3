import { type JSX, type SubmitEvent, useState } from "react";

import { Row } from "../controls/fields";
import { Modal } from "../controls/Modal";

export interface Label {
  name: string;
  note: string;
}

interface Props {
  title: string;
  verb: string;
  first: Label;
  taken: string[];
  answer: (label: Label | null) => void;
}

export function LabelDialog({ title, verb, first, taken, answer }: Props): JSX.Element {
  const [{ name, note }, setLabel] = useState(first);
  const isTaken = taken.includes(name.trim());
  function submit(event: SubmitEvent): void {
    event.preventDefault();
    answer({ name: name.trim(), note });
  }
  return (
    <Modal title={title} className="label" cancel={() => answer(null)}>
      <form className="stack" onSubmit={submit}>
        <Row label="Name" hint="No two snapshots can have the same name">
          <input
            id="snapshot-name"
            type="text"
            aria-label="Name"
            maxLength={200}
            value={name}
            onFocus={(event) => event.target.select()}
            onChange={(event) => setLabel({ name: event.target.value, note })}
          />
        </Row>
        <Row label="Note" hint="What you were trying, for later">
          <textarea
            id="snapshot-note"
            aria-label="Note"
            rows={3}
            maxLength={10_000}
            value={note}
            onChange={(event) => setLabel({ name, note: event.target.value })}
          />
        </Row>
        {isTaken && <p className="warning">Another snapshot has this name.</p>}
        <div className="actions">
          <button id="confirm" className="primary" disabled={isTaken || name.trim() === ""}>
            {verb}
          </button>
          <button type="button" onClick={() => answer(null)}>
            Cancel
          </button>
        </div>
      </form>
    </Modal>
  );
}
