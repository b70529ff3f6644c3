// Under the "C" locale the webview names a language that `Intl` rejects, and the chart library would fail to load.
// The page is in English anyway.
Object.defineProperty(navigator, "language", { value: "en" });
