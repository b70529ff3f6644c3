import { type JSX, useEffect, useState } from "react";

import * as backend from "../backend";
import type { PresetInfo } from "../bindings";
import { Modal } from "../controls/Modal";
import type { Files } from "../useFiles";

export function NewDialog({ files }: { files: Files }): JSX.Element {
  const [presets, setPresets] = useState<PresetInfo[]>([]);
  useEffect(() => void backend.presets().then(setPresets), []);
  return (
    <Modal title="New landscape" cancel={files.closeDialog}>
      <div className="presets">
        {presets.map(({ id, name, description }) => (
          <button key={id} id={`preset-${id}`} onClick={() => void files.replace({ type: "new", preset: id }, "Making the terrain")}>
            <strong>{name}</strong>
            <span>{description}</span>
          </button>
        ))}
      </div>
      <div className="actions">
        <button onClick={files.closeDialog}>Cancel</button>
      </div>
    </Modal>
  );
}
