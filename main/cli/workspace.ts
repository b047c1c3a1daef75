// `thalweg` and `thalweg serve`: the workspace in Electron where it can be had, else in a browser.
import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { Refusal } from "../../app/common/errors.ts";
import { Host, type FirstProject } from "../../app/engine/host/host.ts";
import { installation } from "../../app/engine/installation.ts";
import { readProject } from "../../app/project/project-file.ts";
import { electronBinary } from "../../scripts/electron-binary.js";
import { startWebHost } from "../web/server.ts";
import { interruption } from "./output.ts";

interface Options {
  port?: number;
  sample?: string;
}

function firstProject(project: string | undefined, { sample }: Options): FirstProject {
  if (project === undefined) return sample ? { sample } : null;
  if (!fs.existsSync(project) && !path.extname(project)) {
    throw new Refusal(
      `"${project}" is neither a command nor a project. \`thalweg --help\` lists the commands.`,
    );
  }
  // A project that cannot be opened is refused here, where the user is looking.
  readProject(path.resolve(project));
  return { path: path.resolve(project) };
}

/** Gives the address, which is also the first line printed. */
export async function serve(project: string | undefined, options: Options): Promise<string> {
  const host = new Host(firstProject(project, options));
  try {
    const { address, close } = await startWebHost(host, options.port ?? 0);
    console.log(address);
    console.error(
      "Thalweg is running. Open that address in a browser, and press Ctrl+C here to stop.",
    );
    interruption().addEventListener("abort", () => {
      close();
      host.dispose();
    });
    return address;
  } catch (error) {
    host.dispose();
    throw error;
  }
}

function hasDisplay(): boolean {
  return (
    process.platform !== "linux" || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY)
  );
}

/** Tries one way after another of opening an address: a window of its own first, else a tab. */
function openBrowser(address: string): void {
  const asRoot = process.getuid?.() === 0 ? ["--no-sandbox"] : [];
  const ownWindow = ["chromium", "chromium-browser", "google-chrome"].map((name) => [
    name,
    ...asRoot,
    `--app=${address}`,
  ]);
  const ways = { darwin: [["open", address]], win32: [["explorer.exe", address]] }[
    process.platform as string
  ] ?? [...ownWindow, ["xdg-open", address]];
  const attempt = ([way, ...rest]: string[][]) => {
    if (!way) return;
    spawn(way[0], way.slice(1), { stdio: "ignore", detached: true })
      .on("error", () => attempt(rest))
      .unref();
  };
  attempt(ways);
}

export async function openWorkspace(project: string | undefined, options: Options): Promise<void> {
  const { root } = installation();
  const electron = electronBinary(root);
  if (electron && hasDisplay()) {
    const first = firstProject(project, options);
    const args =
      first === null ? [] : "path" in first ? [first.path] : [`--sample=${first.sample}`];
    const env = { ...process.env, THALWEG_NODE: process.execPath, ELECTRON_RUN_AS_NODE: undefined };
    const app = spawn(electron, [root, ...args], { stdio: "inherit", env });
    const code = await new Promise((resolve) =>
      app.on("error", () => resolve(1)).on("exit", resolve),
    );
    if (code === 0) return;
    console.error("Electron stopped with an error, so Thalweg opens in a browser instead.");
  } else {
    const lacking = electron ? "There is no display" : "Electron's binary could not be had";
    console.error(`${lacking}, so Thalweg runs in a browser instead.`);
  }
  const address = await serve(project, options);
  if (hasDisplay()) openBrowser(address);
}
