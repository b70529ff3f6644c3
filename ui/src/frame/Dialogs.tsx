import { Fragment, type JSX } from "react";

import { Notices } from "../controls/Notices";
import { useDialogs } from "../state/dialogs";

/** A dialog shows the notices itself, since all else is under it. */
export function Dialogs(): JSX.Element {
  const open = useDialogs((dialogs) => dialogs.open);
  if (open.length === 0) return <Notices />;
  return (
    <>
      {open.map(({ key, element }) => (
        <Fragment key={key}>{element}</Fragment>
      ))}
    </>
  );
}
