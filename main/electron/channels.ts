export const CHANNELS = {
  call: "thalweg:call",
  event: "thalweg:event",
  chooseFiles: "thalweg:choose-files",
  showInFolder: "thalweg:show-in-folder",
  close: "thalweg:close",
} as const;
