// The codes of the land-cover map and of the direction maps.

/** A code above 0 is a field, and is that field's number. */
export const COVER = {
  outside: 0,
  river: -1,
  road: -2,
  forest: -3,
  pasture: -4,
  water: -5,
  strip: -6,
} as const;

/** The domain is all that is not outside. Land is the domain without the river. */
export function isLand(code: number): boolean {
  return code > 0 || code < COVER.river;
}

/** A code's place in a table by cover, in which all fields share the last. */
export const coverIndex = (code: number) => (code > 0 ? 7 : 0 - code);

export function byCover(valueOf: (code: number) => number): Float64Array {
  return Float64Array.from([0, -1, -2, -3, -4, -5, -6, 1], valueOf);
}

export function describeCover(code: number): string {
  const names = ["Outside", "River", "Road or built", "Forest", "Pasture", "Open water"];
  return code > 0 ? `Field ${code}` : (names[Math.abs(code)] ?? "Grass strip");
}

/** The step in columns and rows of each direction code: 1 is north, and they go clockwise to 8. */
export const DIRECTION_STEPS: readonly (readonly [east: number, south: number])[] = [
  [0, 0],
  [0, -1],
  [1, -1],
  [1, 0],
  [1, 1],
  [0, 1],
  [-1, 1],
  [-1, 0],
  [-1, -1],
];
