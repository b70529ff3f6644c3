import { ask } from "../state/dialogs";
import { Modal } from "./Modal";

/** Resolves with the id of the chosen answer, of which the first is the default, or with null for Cancel. */
export function question<Id extends string>(title: string, text: string, answers: [Id, string][]): Promise<Id | null> {
  return ask((answer) => (
    <Modal title={title} cancel={() => answer(null)}>
      <p>{text}</p>
      <div className="actions">
        {answers.map(([id, label], index) => (
          <button key={id} id={id} className={index === 0 ? "primary" : undefined} onClick={() => answer(id)}>
            {label}
          </button>
        ))}
        <button id="cancel" onClick={() => answer(null)}>
          Cancel
        </button>
      </div>
    </Modal>
  ));
}
