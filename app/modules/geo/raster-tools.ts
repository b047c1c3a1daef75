export const rasterTools = [] as const;
