import type { JSX } from "react";

import { sentence } from "../format";
import type { Studio } from "../useStudio";

export function Notices({ notices, dismiss }: Pick<Studio, "notices" | "dismiss">): JSX.Element {
  return (
    <div className="notices">
      {notices.map((notice) => (
        <div key={notice.text} role="alert" data-over-viewport className={notice.isError ? "error" : undefined}>
          <p>{sentence(notice.text)}</p>
          <button className="flat" aria-label="Dismiss" onClick={() => dismiss(notice)}>
            ×
          </button>
        </div>
      ))}
    </div>
  );
}
