import type { JSX } from "react";

import { Section } from "../controls/fields";
import { SettingControls } from "../settings/SettingControls";
import { FieldViewer } from "./FieldViewer";

export function SitePanel(): JSX.Element {
  return (
    <>
      <Section title="Ground and water">
        <SettingControls section="site" />
      </Section>
      <FieldViewer />
    </>
  );
}
