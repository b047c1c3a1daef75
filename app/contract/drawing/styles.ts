import type { VectorStyle } from "../style.ts";

export const inColour = (colour: string, more?: Partial<VectorStyle>): VectorStyle => ({
  kind: "vector",
  scale: { type: "single", colour },
  ...more,
});
