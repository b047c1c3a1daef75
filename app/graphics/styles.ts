import type { VectorStyle } from "../contract/style.ts";

export const inColour = (colour: string, more?: Partial<VectorStyle>): VectorStyle => ({
  kind: "vector",
  scale: { type: "single", colour },
  ...more,
});
