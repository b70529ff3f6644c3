import type { JSX } from "react";

import { Modal } from "../controls/Modal";
import { fileName } from "../format";
import type { Answer } from "../useFiles";

interface Props {
  path: string | null;
  answer: (answer: Answer) => void;
}

export function UnsavedDialog({ path, answer }: Props): JSX.Element {
  return (
    <Modal title="Save your work?" cancel={() => answer("cancel")}>
      <p>{path ? `${fileName(path)} has changed since it was saved.` : "This landscape has not been saved."}</p>
      <div className="actions">
        <button id="save-first" className="primary" onClick={() => answer("save")}>
          Save
        </button>
        <button id="discard" onClick={() => answer("discard")}>
          Discard
        </button>
        <button onClick={() => answer("cancel")}>Cancel</button>
      </div>
    </Modal>
  );
}
