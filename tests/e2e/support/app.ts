// Starts Thalweg under the host of the Playwright project, and works what differs between hosts.
import { _electron, test as base, expect } from "@playwright/test";
import { electronBinary } from "../../../scripts/electron-binary.js";
import { ROOT, scratchFolder } from "../../support/files.ts";
import { serve } from "../../support/serve.ts";

export { expect };

async function startWeb(browser, args, home) {
  const server = await serve(args, { home });
  const context = await browser.newContext({ permissions: ["clipboard-read", "clipboard-write"] });
  const page = await context.newPage();
  return {
    page,
    pid: server.pid,
    load: () => page.goto(server.address),
    async menu(menu, label) {
      await page
        .getByRole("navigation", { name: "Menus" })
        .getByRole("button", { name: menu })
        .click();
      await page
        .getByRole("menuitem")
        .filter({ has: page.getByText(label, { exact: true }) })
        .click();
    },
    async choosing(file, action) {
      await action();
      const field = page.getByLabel("Name or path");
      await field.fill(file);
      await field.press("Enter");
      await expect(field).toBeHidden();
    },
    async stop(signal) {
      await server.stop(signal);
      await context.close();
    },
  };
}

async function startElectron(args, home) {
  const electron = await _electron.launch({
    executablePath: electronBinary(ROOT),
    args: [ROOT, ...(args[0] === "--sample" ? [args.join("=")] : args)],
    env: { ...process.env, THALWEG_HOME: home, THALWEG_NODE: process.execPath },
  });
  const page = await electron.firstWindow();
  // On Windows, the process that Playwright starts is only a shell around Electron.
  const pid = await electron.evaluate(() => process.pid);
  return {
    page,
    pid,
    load: () =>
      electron.evaluate(({ BrowserWindow }) =>
        BrowserWindow.getAllWindows()[0].setContentSize(1280, 720),
      ),
    menu: (menu, label) =>
      electron.evaluate(
        ({ Menu }, labels) => {
          const named = ({ items }, name) => items.find((item) => item.label === name);
          named(named(Menu.getApplicationMenu(), labels[0]).submenu, labels[1]).click();
        },
        [menu, label],
      ),
    // Playwright cannot reach the system's own dialogs, so their answer is given beforehand.
    async choosing(file, action) {
      await electron.evaluate(({ dialog }, filePath) => {
        dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [filePath] });
        dialog.showSaveDialog = async () => ({ canceled: false, filePath });
      }, file);
      await action();
    },
    async stop(signal) {
      const closed = electron.waitForEvent("close");
      if (signal === "SIGKILL") process.kill(pid, signal);
      else
        await electron.evaluate(
          ({ BrowserWindow }) => void setTimeout(() => BrowserWindow.getAllWindows()[0].destroy()),
        );
      await closed;
    },
  };
}

/**
 * `const app = await launch()` gives a new empty project; `launch({ project })` or
 * `launch({ sample })` opens one, and `launch({ welcome: true })` stays on the welcome screen.
 * Launches within a test share one user's folder. An error in the page fails the test.
 *
 * `app.menu("File", "Save")` picks a menu item, `app.choosing(file, action)` answers the file
 * chooser that the action opens, and `app.quit()` or `app.crash()` ends it.
 */
export const test = base.extend({
  async launch({ playwright, launchOptions }, use, { project: { name: host } }) {
    test.skip(host === "electron" && !electronBinary(ROOT), "Electron's binary is not installed.");
    const browser = host === "web" ? await playwright.chromium.launch(launchOptions) : undefined;
    const home = scratchFolder();
    const running = new Set();
    const errors = [];

    await use(async ({ project, sample, welcome } = {}) => {
      const args = project ? [project] : sample ? ["--sample", sample] : [];
      const app = await (browser ? startWeb(browser, args, home) : startElectron(args, home));
      running.add(app);
      const { page } = app;
      const requests = [];
      page.on("request", (request) => requests.push(request.url()));
      // What is still being fetched when the engine is stopped fails, which is no fault.
      const note = (error) => running.has(app) && errors.push(error);
      page.on("pageerror", (error) => note(error.stack));
      page.on(
        "console",
        (line) => /TypeError|RangeError|Content Security/.test(line.text()) && note(line.text()),
      );
      await app.load();
      const greeting = page.getByText("Welcome to Thalweg");
      if (args.length === 0) await expect(greeting).toBeVisible();
      else await expect(page).not.toHaveTitle(/^(Untitled – )?Thalweg$/, { timeout: 180_000 });
      if (args.length === 0 && !welcome) {
        await page.getByRole("button", { name: "New project" }).click();
        await expect(greeting).toBeHidden();
      }
      const end = (signal) => () => running.delete(app) && app.stop(signal);
      return { ...app, home, requests, quit: end("SIGTERM"), crash: end("SIGKILL") };
    });

    for (const app of running) await (running.delete(app) && app.stop("SIGTERM"));
    await browser?.close();
    expect(errors).toEqual([]);
  },
});
