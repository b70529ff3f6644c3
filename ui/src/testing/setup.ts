// The unit tests run without a browser or a backend. This is all of the window that the page's modules need to load.

import { vi } from "vitest";

const events = new EventTarget();
vi.stubGlobal("addEventListener", events.addEventListener.bind(events));
vi.stubGlobal("dispatchEvent", events.dispatchEvent.bind(events));
