// What the ground control tool and the field for picking its points tell each other.

/** `surveyed` is for a point that is not in the table of surveyed points. */
export type ControlPick = { name: string; model?: number[]; surveyed?: number[] };

export type ControlPreview = {
  /** The points of the table. One that `isPlaced` has its place in the model there too. */
  listed: { name: string; isPlaced: boolean }[];
  /** By name, in metres, once there are enough points for a fit. */
  errors: Record<string, number | null>;
  /** The file of the model that can be opened as a cloud. */
  sparseCloud: string | null;
};
