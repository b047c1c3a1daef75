// Which of a set of colours falls to a value or a layer for which nobody has chosen one.

/** Always the same number for the same value, and a far one for its neighbour. */
export function scatter(value: number | string): number {
  let hash = typeof value === "number" ? Math.round(value * 1009) : 0;
  if (typeof value === "string") {
    for (let i = 0; i < value.length; i++) hash = Math.imul(hash, 31) + value.charCodeAt(i);
  }
  hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d);
  return (hash ^ (hash >>> 13)) >>> 0;
}

/** The first colours of the set are the strong ones, which stand out alone. */
export const LAYER_COLOURS = 6;

/** It follows from the id, so it stays when layers are moved or removed. */
export const colourTurn = (layerId: string) => scatter(layerId) % LAYER_COLOURS;
