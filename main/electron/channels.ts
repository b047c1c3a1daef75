export const CHANNELS = {
  call: "thalweg:call",
  abandon: "thalweg:abandon",
  enableCommands: "thalweg:enable-commands",
  event: "thalweg:event",
  chooseFiles: "thalweg:choose-files",
  showInFolder: "thalweg:show-in-folder",
  close: "thalweg:close",
} as const;
