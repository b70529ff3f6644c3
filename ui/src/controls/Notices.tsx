import { X } from "lucide-react";
import type { JSX } from "react";

import { sentence } from "../format";
import { dismiss, useStudio } from "../state/studio";
import { IconButton } from "./buttons";

export function Notices(): JSX.Element {
  const notices = useStudio((studio) => studio.notices);
  return (
    <div className="notices">
      {notices.map((notice) => (
        <div key={notice.text} role="alert" data-over-viewport className={notice.isError ? "error" : undefined}>
          <p>{sentence(notice.text)}</p>
          <IconButton icon={X} label="Dismiss" act={() => dismiss(notice)} />
        </div>
      ))}
    </div>
  );
}
