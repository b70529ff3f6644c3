export default {
  // The manual and the presets lie beside this folder.
  server: { fs: { allow: [".."] } },
  test: {
    setupFiles: "src/testing/setup.ts",
    // One thread for all files is quicker than starting several.
    pool: "threads",
    maxWorkers: 1,
  },
  build: {
    // The page is read from the binary, so its size costs no download.
    chunkSizeWarningLimit: 1_500,
    // The content security policy allows no `data:` URL.
    assetsInlineLimit: 0,
    rollupOptions: {
      // The libraries' "use client" is for servers, of which there is none.
      onwarn: (warning, warn) => warning.code === "MODULE_LEVEL_DIRECTIVE" || warn(warning),
    },
  },
};
