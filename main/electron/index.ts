// The Electron host. GDAL and the kernels run in processes of a stock Node, which it supervises.
import path from "node:path";
import { app, protocol, type BrowserWindow } from "electron";
import { Host, type FirstProject } from "../../app/engine/host/host.ts";
import { useInstallation } from "../../app/engine/installation.ts";
import { PROJECT_ENDING } from "../../app/project/project-file.ts";
import { installMenu } from "./menu.ts";
import { SCHEME, windowRequests } from "./requests.ts";
import { openWindow } from "./window.ts";

let running: { host: Host; window: BrowserWindow } | undefined;
let first = projectAmong(process.argv, process.cwd());

function projectAmong(args: string[], cwd: string): FirstProject {
  const file = args.find((word) => word.toLowerCase().endsWith(PROJECT_ENDING));
  const sample = args.find((word) => word.startsWith("--sample="))?.split("=")[1];
  return file ? { path: path.resolve(cwd, file) } : sample ? { sample } : null;
}

/** A double click on a project, or a second start. macOS may tell of one before the window exists. */
function bringUp(project: FirstProject): void {
  if (!running) return void (first = project ?? first);
  if (running.window.isMinimized()) running.window.restore();
  running.window.focus();
  if (project && "path" in project) running.host.emit({ type: "open", path: project.path });
}

function start(): void {
  if (app.isPackaged) {
    const engine = path.join(process.resourcesPath, "engine");
    useInstallation(engine, path.join(engine, process.platform === "win32" ? "node.exe" : "node"));
  } else {
    useInstallation(app.getAppPath(), process.env.THALWEG_NODE ?? "node");
  }
  const host = new Host(first);
  const requests = windowRequests(host);
  protocol.handle(SCHEME, requests.fetch);
  installMenu((command) => host.emit({ type: "command", command }));
  running = { host, window: openWindow(host, requests) };
  app.on("will-quit", () => host.dispose());
}

if (process.env.THALWEG_HOME)
  app.setPath("userData", path.resolve(process.env.THALWEG_HOME, "window"));
// Without it there is no WebGL where the graphics card cannot be used, as over a remote desktop.
// The risk in its name comes from strangers' pages, and the window loads none.
app.commandLine.appendSwitch("enable-unsafe-swiftshader");
protocol.registerSchemesAsPrivileged([
  { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true } },
]);
app.on("open-file", (event, file) => {
  event.preventDefault();
  bringUp({ path: file });
});
app.on("second-instance", (_, args, cwd) => bringUp(projectAmong(args, cwd)));
app.on("window-all-closed", () => app.quit());
if (app.requestSingleInstanceLock()) void app.whenReady().then(start);
else app.quit();
