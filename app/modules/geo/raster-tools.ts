import { clip } from "./tools/clip.ts";

export const rasterTools = [clip] as const;
