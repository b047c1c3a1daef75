import type { Crs } from "../data.ts";

export interface CrsEntry {
  crs: Crs;
  name: string;
  /** Where it is meant to be used. */
  area: string;
  geographic: boolean;
}

export interface DataService {
  /** By name, place or code. A pasted WKT or PROJ string gives itself, if it is valid. */
  searchCrs(args: { query: string }): CrsEntry[];
  describeCrs(args: { crs: Crs }): CrsEntry;
}
