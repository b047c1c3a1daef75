export type DataService = object;
