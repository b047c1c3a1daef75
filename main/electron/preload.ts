// All that the sandboxed window can reach. Each function is tied to one channel.
import { contextBridge, ipcRenderer, webUtils } from "electron";
import type { DesktopBridge, HostEvent } from "../../app/contract/api.ts";
import { CHANNELS } from "./channels.ts";

const bridge: DesktopBridge = {
  call: (method, args, id) => ipcRenderer.invoke(CHANNELS.call, method, args, id),
  abandon: (id) => void ipcRenderer.invoke(CHANNELS.abandon, id),
  enableCommands: (commands) => void ipcRenderer.invoke(CHANNELS.enableCommands, commands),
  onEvent: (listener) =>
    void ipcRenderer.on(CHANNELS.event, (_, event: HostEvent) => listener(event)),
  chooseFiles: (request) => ipcRenderer.invoke(CHANNELS.chooseFiles, request),
  pathOf: (file) => webUtils.getPathForFile(file as Parameters<typeof webUtils.getPathForFile>[0]),
  showInFolder: (path) => void ipcRenderer.invoke(CHANNELS.showInFolder, path),
  close: () => void ipcRenderer.invoke(CHANNELS.close),
};

contextBridge.exposeInMainWorld("thalweg", bridge);
