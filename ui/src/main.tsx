import "./language";
import "uplot/dist/uPlot.min.css";
import "./styles/base.css";
import "./styles/controls.css";
import "./styles/frame.css";
import "./styles/graphs.css";
import "./styles/help.css";
import "./styles/panels.css";

import { createRoot } from "react-dom/client";

import { watchWindow } from "./actions/files";
import { listenForShortcuts } from "./actions/menus";
import { App } from "./App";
import { connect } from "./state/studio";
import { followDocument } from "./state/workspace";
import { syncOverlays } from "./viewport/overlays";

followDocument();
syncOverlays();
listenForShortcuts();
watchWindow();
connect();
const root = document.getElementById("root");
if (root) createRoot(root).render(<App />);
