import type { JSX } from "react";

import { SettingControls } from "../settings/SettingControls";

export function LiveUpdate(): JSX.Element {
  return <SettingControls section="brush" />;
}
