import { Menu, type MenuItemConstructorOptions } from "electron";
import { MENUS, type CommandId } from "../../app/contract/commands.ts";
import { commandList } from "../../app/common/command-list.ts";

const SEPARATOR = { type: "separator" } as const;
const isMac = process.platform === "darwin";

/** What the system itself provides, after Thalweg's own commands. */
const ROLES: Partial<Record<(typeof MENUS)[number], MenuItemConstructorOptions[]>> = {
  File: [SEPARATOR, { role: isMac ? "close" : "quit" }],
  Edit: [SEPARATOR, { role: "cut" }, { role: "copy" }, { role: "paste" }, { role: "selectAll" }],
  View: [SEPARATOR, { role: "togglefullscreen" }],
};

export function installMenu(onCommand: (command: CommandId) => void): void {
  const menus = MENUS.map((name): MenuItemConstructorOptions => {
    const items = commandList()
      .filter(({ menu }) => menu === name)
      .flatMap(({ id, label, keys, divider }): MenuItemConstructorOptions[] => [
        ...(divider ? [SEPARATOR] : []),
        {
          id,
          label,
          accelerator: keys?.replace("Mod", "CommandOrControl"),
          // The window handles the keys itself, as it does in a browser.
          registerAccelerator: false,
          click: () => onCommand(id),
        },
      ]);
    return { label: name, submenu: [...items, ...(ROLES[name] ?? [])] };
  });
  Menu.setApplicationMenu(Menu.buildFromTemplate(isMac ? [{ role: "appMenu" }, ...menus] : menus));
}

export function enableCommands(enabled: CommandId[]): void {
  for (const { id } of commandList()) {
    const item = Menu.getApplicationMenu()?.getMenuItemById(id);
    if (item) item.enabled = enabled.includes(id);
  }
}
