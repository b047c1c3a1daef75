/** What a tool's dialog takes over from a layer as it is shown. */
export interface ToolValues {
  dataset?: string;
  /** In seconds. */
  time?: number;
}

/** By layer id. Each shown layer enters itself, so that dialogs need not know how layers are drawn. */
export const toolValuesOfLayers = new Map<string, () => ToolValues | undefined>();
