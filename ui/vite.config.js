export default {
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
