import { type JSX, useState } from "react";

import { NumberRow } from "../controls/fields";
import { ConfirmOrCancel, Modal } from "../controls/Modal";
import { sentence } from "../format";
import { likelyColumns } from "./terrainScale";

export function ColumnsDialog({
  refusal,
  answer,
}: {
  refusal: string;
  answer: (columns: number | null) => void;
}): JSX.Element {
  const [columns, setColumns] = useState(likelyColumns(refusal) ?? 2);
  return (
    <Modal title="This heightmap is not square" cancel={() => answer(null)}>
      <div className="stack">
        <p>{sentence(refusal.slice(refusal.lastIndexOf(": its ") + 2))}</p>
        <NumberRow
          id="columns"
          label="Columns"
          hint="The cells from west to east"
          value={columns}
          min={2}
          max={16_385}
          step={1}
          unit=""
          change={setColumns}
        />
        <ConfirmOrCancel
          confirm={{ label: "Continue", hint: "Show a preview", act: () => answer(columns) }}
          cancel={{ label: "Cancel", hint: "Nothing is imported", act: () => answer(null) }}
        />
      </div>
    </Modal>
  );
}
