import type { JSX } from "react";

import { Check } from "../controls/fields";
import { set, useStatus } from "../state/studio";

export function LiveUpdate(): JSX.Element {
  const isOn = useStatus().info.live_update;
  return (
    <Check
      id="live-update"
      label="Populate as I paint"
      hint="A stroke of density or of a species' share replaces the plants under it and 16 m about it"
      value={isOn}
      change={(value) => set({ key: "live_update", value })}
    />
  );
}
