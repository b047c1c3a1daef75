// What the land-cover tool and the editor of its classes tell each other.

/** A row of the tool's parameter. While it is being typed, it may lack a value. */
export type ChangedClass = { code: number; landUse?: string; c?: number };

/** A class of the map, as its legend and the table have it. The tool's preview lists them. */
export type ListedClass = ChangedClass & {
  name?: string;
  /** Of the map's cells. */
  percent: number;
  /** No paper gives its C. */
  rough?: boolean;
};
