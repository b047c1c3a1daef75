export type MapService = object;
