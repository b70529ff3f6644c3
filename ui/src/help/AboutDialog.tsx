import { Fragment, type JSX } from "react";

import type { About } from "../bindings";
import { Modal } from "../controls/Modal";
import { CopyButton } from "./CopyButton";
import { facts, report } from "./report";

export function AboutDialog({ about, close }: { about: About; close: () => void }): JSX.Element {
  return (
    <Modal title="About Ecotone" className="about" cancel={close}>
      <p>A vegetation studio. It is free software, under the MIT licence.</p>
      <dl id="about">
        {facts(about).map(([label, value]) => (
          <Fragment key={label}>
            <dt>{label}</dt>
            <dd>{value}</dd>
          </Fragment>
        ))}
      </dl>
      <div className="actions">
        <CopyButton text={report(about)} hint="Copy these facts as text">
          Copy
        </CopyButton>
        <button id="close" onClick={close}>
          Close
        </button>
      </div>
    </Modal>
  );
}
