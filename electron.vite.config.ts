import vue from "@vitejs/plugin-vue";
import { defineConfig } from "electron-vite";

// Nothing is left external but Electron and Node, so the packaged window needs no node_modules.
export default defineConfig({
  main: {
    build: { externalizeDeps: false, lib: { entry: { index: "main/electron/index.ts" } } },
  },
  preload: {
    // A sandboxed preload script has to be one CommonJS file.
    build: {
      externalizeDeps: false,
      lib: { entry: { index: "main/electron/preload.ts" }, formats: ["cjs"] },
    },
  },
  renderer: {
    root: "renderer",
    plugins: [vue()],
    build: {
      outDir: "out/renderer",
      minify: true,
      reportCompressedSize: false,
      chunkSizeWarningLimit: 3000,
      rollupOptions: { input: "renderer/index.html" },
    },
  },
});
