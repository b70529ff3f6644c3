import { RefreshCw } from "lucide-react";
import { type JSX, useEffect, useRef, useState } from "react";

import * as backend from "../backend";
import type { About } from "../bindings";
import { Button } from "../controls/buttons";
import { Modal } from "../controls/Modal";
import { useQuery } from "../state/live";
import { CopyButton } from "./CopyButton";
import { report, severityOf } from "./report";

export function LogDialog({ about, close }: { about: About; close: () => void }): JSX.Element {
  const [refreshes, setRefreshes] = useState(0);
  const log = useQuery(refreshes, backend.readLog);
  const text = useRef<HTMLPreElement>(null);
  // The newest lines are at the end.
  useEffect(() => {
    text.current?.scrollTo(0, text.current.scrollHeight);
  }, [log]);
  return (
    <Modal title="Log" className="log" cancel={close}>
      <p id="log-path">{about.log_path ?? "No log file could be written."}</p>
      <pre id="log" ref={text} tabIndex={0} aria-label="The end of the log">
        {log === "" && <span className="quiet">Nothing has been logged.</span>}
        {log?.split(/(?<=\n)/).map((line, index) => (
          <span key={index} className={severityOf(line)}>
            {line}
          </span>
        ))}
      </pre>
      <div className="actions">
        <Button id="refresh-log" icon={RefreshCw} hint="Read the log again" act={() => setRefreshes(refreshes + 1)}>
          Refresh
        </Button>
        <span className="spacer" />
        <CopyButton
          text={report(about, log)}
          hint="Copy the version, the system and the log. The log names the files that you have used."
        >
          Copy for a report
        </CopyButton>
        <button id="close" onClick={close}>
          Close
        </button>
      </div>
    </Modal>
  );
}
