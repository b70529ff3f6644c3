import { type JSX, type SubmitEvent, useState } from "react";

import { Modal } from "../controls/Modal";
import { fileName } from "../format";
import type { Files } from "../useFiles";

export function ImportDialog({ path, files }: { path: string; files: Files }): JSX.Element {
  const [scale, setScale] = useState({ cell: "", low: "", high: "" });
  const hasRange = scale.low !== "" || scale.high !== "";
  const isImage = /\.png$/i.test(path);

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    const cell_m = scale.cell === "" ? null : Number(scale.cell);
    const height_m: [number, number] | null = hasRange ? [Number(scale.low), Number(scale.high)] : null;
    void files.replace({ type: "edit", edit: { type: "import_terrain", path, cell_m, height_m } }, "Importing");
  }

  const field = (name: keyof typeof scale, label: string, required: boolean): JSX.Element => (
    <label className="field">
      <span>{label}</span>
      <input
        id={`import-${name}`}
        type="number"
        step="any"
        placeholder={isImage ? "" : "from the file"}
        required={required}
        value={scale[name]}
        onChange={(event) => setScale({ ...scale, [name]: event.target.value })}
      />
      <span>m</span>
    </label>
  );

  return (
    <Modal title={`Import ${fileName(path)}`} cancel={files.closeDialog}>
      <form onSubmit={submit}>
        <p>
          A new landscape starts on it, with the same climate and species.
          {isImage && " An image has no scale of its own, so give one here."}
        </p>
        {field("cell", "Cell size", false)}
        {field("low", isImage ? "Height of black" : "Lowest point", hasRange)}
        {field("high", isImage ? "Height of white" : "Highest point", hasRange)}
        <div className="actions">
          <button id="import-confirm" className="primary">
            Import
          </button>
          <button type="button" onClick={files.closeDialog}>
            Cancel
          </button>
        </div>
      </form>
    </Modal>
  );
}
