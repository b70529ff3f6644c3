import type { JSX } from "react";

import { TABS } from "../actions/menus";
import { ClimatePanel } from "../climate/ClimatePanel";
import { Tabs } from "../controls/Tabs";
import { SitePanel } from "../site/SitePanel";
import { SpeciesEditor } from "../species/SpeciesEditor";
import { SpeciesPanel } from "../species/SpeciesPanel";
import { StartPanel } from "../start/StartPanel";
import { type Tab, choose, useWorkspace } from "../state/workspace";
import { ToolPanel } from "../tools/ToolPanel";
import { VersionsPanel } from "../versions/VersionsPanel";
import { WeatherPanel } from "../weather/WeatherPanel";
import { WorldPanel } from "./WorldPanel";

const PANELS: Record<Tab, () => JSX.Element> = {
  start: StartPanel,
  species: SpeciesPanel,
  climate: ClimatePanel,
  site: SitePanel,
  weather: WeatherPanel,
  tool: ToolPanel,
  world: WorldPanel,
  versions: VersionsPanel,
};

export function SidePanel(): JSX.Element {
  const tab = useWorkspace((workspace) => workspace.tab);
  const editor = useWorkspace((workspace) => workspace.editor);
  if (editor) return <SpeciesEditor editor={editor} />;
  const Shown = PANELS[tab];
  return (
    <aside>
      <Tabs
        id="tab"
        tabs={TABS.map(([name, label], index) => [name, label, `${label} (Ctrl+${index + 1})`])}
        value={tab}
        change={(chosen) => choose({ tab: chosen })}
      >
        <Shown />
      </Tabs>
    </aside>
  );
}
