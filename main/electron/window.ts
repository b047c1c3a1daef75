// The window, locked down as Electron's security checklist asks, and its channels to the host.
import path from "node:path";
import { app, BrowserWindow, dialog, nativeTheme, shell, type IpcMainInvokeEvent } from "electron";
import type { FileRequest } from "../../app/contract/api.ts";
import type { Host } from "../../app/engine/host/host.ts";
import { CHANNELS } from "./channels.ts";
import { chooseFiles } from "./dialogs.ts";
import { enableCommands } from "./menu.ts";
import { ADDRESS, basemapHeaders, type WindowRequests } from "./requests.ts";

/** Answers a channel, but only for Thalweg's own page. */
function handle<Args extends unknown[]>(
  window: BrowserWindow,
  channel: string,
  answer: (...args: Args) => unknown,
): void {
  window.webContents.ipc.handle(channel, (event: IpcMainInvokeEvent, ...args) => {
    if (!event.senderFrame?.url.startsWith(ADDRESS)) throw new Error("Not Thalweg's own page.");
    return answer(...(args as Args));
  });
}

/** The page decides when to close, since it knows what is unsaved. A dead page cannot. */
function guardClosing(window: BrowserWindow, host: Host): void {
  const page = window.webContents;
  let listening = false;
  page.on("did-finish-load", () => (listening = true));
  window.on("unresponsive", () => (listening = false));
  window.on("responsive", () => (listening = true));
  page.on("render-process-gone", async (_, { reason }) => {
    listening = false;
    if (reason === "clean-exit") return;
    const { response } = await dialog.showMessageBox(window, {
      type: "error",
      message: `The window stopped (${reason}). Your unsaved work will be offered when it opens again.`,
      buttons: ["Open it again", "Quit"],
    });
    if (response === 0) page.reload();
    else window.destroy();
  });
  window.on("close", (event) => {
    if (!listening) return;
    event.preventDefault();
    host.emit({ type: "closing" });
  });
  handle(window, CHANNELS.close, () => window.destroy());
}

export function openWindow(host: Host, requests: WindowRequests): BrowserWindow {
  const window = new BrowserWindow({
    width: 1440,
    height: 900,
    minWidth: 960,
    minHeight: 600,
    backgroundColor: nativeTheme.shouldUseDarkColors ? "#1b1f23" : "#ffffff",
    webPreferences: {
      preload: path.join(import.meta.dirname, "../preload/index.cjs"),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      // The spell checker would download its dictionaries.
      spellcheck: false,
    },
  });
  const page = window.webContents;
  page.setWindowOpenHandler(() => ({ action: "deny" }));
  page.on("will-navigate", (event) => event.preventDefault());
  page.on("will-attach-webview", (event) => event.preventDefault());
  const mayUse = (permission: string) => permission === "clipboard-sanitized-write";
  page.session.setPermissionRequestHandler((_, permission, answer) => answer(mayUse(permission)));
  page.session.setPermissionCheckHandler((_, permission) => mayUse(permission));
  page.session.webRequest.onBeforeSendHeaders(
    { urls: ["http://*/*", "https://*/*"] },
    ({ requestHeaders }, send) =>
      send({ requestHeaders: basemapHeaders(requestHeaders, app.getVersion()) }),
  );

  handle(window, CHANNELS.call, requests.call);
  handle(window, CHANNELS.abandon, requests.abandon);
  handle(window, CHANNELS.enableCommands, enableCommands);
  handle(window, CHANNELS.chooseFiles, (request: FileRequest) => chooseFiles(window, request));
  handle(window, CHANNELS.showInFolder, (file: string) => shell.showItemInFolder(file));
  window.on(
    "closed",
    host.listen((event) => page.send(CHANNELS.event, event)),
  );
  guardClosing(window, host);
  void window.loadURL(ADDRESS);
  return window;
}
