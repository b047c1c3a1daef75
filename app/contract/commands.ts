// The commands of the menus, the palette and the keyboard, in the menus' order.

export interface CommandSpec {
  menu: "File" | "Edit" | "View" | "Run" | "Help";
  label: string;
  /** `Mod` is Ctrl, or Command on macOS. */
  keys?: string;
  /** Starts a new part of its menu. */
  divider?: boolean;
}

export const COMMANDS = {
  newProject: { menu: "File", label: "New project", keys: "Mod+N" },
  openProject: { menu: "File", label: "Open project…", keys: "Mod+O" },
  welcome: { menu: "File", label: "Recent and sample projects…" },
  save: { menu: "File", label: "Save", keys: "Mod+S", divider: true },
  saveAs: { menu: "File", label: "Save as…", keys: "Mod+Shift+S" },
  addData: { menu: "File", label: "Add data…", keys: "Mod+D", divider: true },
  addTiles: { menu: "File", label: "Add a folder of tiles…" },
  addWorkflow: { menu: "File", label: "Add a workflow from a file…" },
  drawLayer: { menu: "File", label: "Draw a new layer…" },
  exportMap: { menu: "File", label: "Export map…", keys: "Mod+E", divider: true },
  figures: { menu: "File", label: "Figures…" },
  report: { menu: "File", label: "Write report…" },
  pack: { menu: "File", label: "Pack the project…" },
  exportForQgis: { menu: "File", label: "Export for QGIS…" },
  undo: { menu: "Edit", label: "Undo", keys: "Mod+Z" },
  redo: { menu: "Edit", label: "Redo", keys: "Mod+Shift+Z" },
  palette: { menu: "View", label: "Find a command or tool…", keys: "Mod+K" },
  zoomToAll: { menu: "View", label: "Zoom to all layers", keys: "Mod+0", divider: true },
  view3d: { menu: "View", label: "Switch between map and 3D view" },
  mapCrs: { menu: "View", label: "Map coordinate system…" },
  basemap: { menu: "View", label: "Basemap…" },
  toggleBottom: { menu: "View", label: "Show or hide results", keys: "Mod+J", divider: true },
  toggleTheme: { menu: "View", label: "Switch light and dark" },
  recompute: { menu: "Run", label: "Recompute what is out of date" },
  saveWorkflow: { menu: "Run", label: "Save the result as a workflow…" },
  history: { menu: "Run", label: "Show history" },
  shortcuts: { menu: "Help", label: "Keyboard shortcuts" },
  about: { menu: "Help", label: "About Thalweg" },
} as const satisfies Record<string, CommandSpec>;

export type CommandId = keyof typeof COMMANDS;

export const MENUS = ["File", "Edit", "View", "Run", "Help"] as const;
