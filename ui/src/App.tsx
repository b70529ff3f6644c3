import type { JSX } from "react";
import { Group, Panel, Separator, useDefaultLayout } from "react-resizable-panels";

import { Dialogs } from "./frame/Dialogs";
import { MenuBar } from "./frame/MenuBar";
import { SidePanel } from "./frame/SidePanel";
import { StatusBar } from "./frame/StatusBar";
import { Timeline } from "./frame/Timeline";
import { Transport } from "./frame/Transport";
import { ViewBar } from "./frame/ViewBar";
import { PreviewBar } from "./species/PreviewBar";
import { useStudio } from "./state/studio";
import { useWorkspace } from "./state/workspace";
import { ToolStrip } from "./tools/ToolStrip";
import { TransectChart } from "./versions/TransectChart";
import { Viewport } from "./viewport/Viewport";

const KEEPS_SIZE = "preserve-pixel-size";

export function App(): JSX.Element {
  const isReady = useStudio((studio) => studio.status !== null);
  const isComparing = useStudio((studio) => Boolean(studio.status?.comparison));
  const isEditing = useWorkspace((workspace) => workspace.editor !== null);
  const columns = useDefaultLayout({ id: "columns", onlySaveAfterUserInteractions: true });
  const rows = useDefaultLayout({
    id: "rows",
    panelIds: isEditing ? ["scene"] : ["scene", "charts"],
    onlySaveAfterUserInteractions: true,
  });
  return (
    <div className="app">
      <MenuBar />
      <ToolStrip />
      <Group className="columns" defaultLayout={columns.defaultLayout} onLayoutChanged={columns.onLayoutChanged}>
        <Panel id="stage" minSize={520}>
          <Group orientation="vertical" defaultLayout={rows.defaultLayout} onLayoutChanged={rows.onLayoutChanged}>
            <Panel id="scene" className="stage" minSize={240}>
              <div className="bar">{isReady && <ViewBar />}</div>
              <Viewport />
              <div className="bar low">{isReady && (isEditing ? <PreviewBar /> : <Transport />)}</div>
            </Panel>
            {!isEditing && (
              <>
                <Separator id="charts-divider" aria-label="Height of the charts" />
                <Panel id="charts" defaultSize={116} minSize={80} collapsible groupResizeBehavior={KEEPS_SIZE}>
                  {isReady && (isComparing ? <TransectChart /> : <Timeline />)}
                </Panel>
              </>
            )}
          </Group>
        </Panel>
        <Separator id="side-divider" aria-label="Width of the side panel" />
        <Panel id="side" defaultSize={368} minSize={356} maxSize={640} collapsible groupResizeBehavior={KEEPS_SIZE}>
          {isReady && <SidePanel />}
        </Panel>
      </Group>
      <StatusBar />
      <Dialogs />
    </div>
  );
}
