// What the reader of each kind of track gives.
import type { Crs } from "../../../../contract/data.ts";

/** NaN stands for whatever the file lacks. */
export interface TrackRecord {
  name?: string;
  /** In seconds. */
  time: number;
  x: number;
  y: number;
  z: number;
  /** It is whole, and the receiver knew where it was. */
  usable: boolean;
}

export interface TrackFile {
  /** That of x and y. */
  crs: Crs | null;
  /** With the launch altitude applied. */
  records: TrackRecord[];
}

/** A receiver with no fix reports 0, 0. */
export const isOnEarth = (longitude: number, latitude: number) =>
  Math.abs(longitude) <= 360 && Math.abs(latitude) <= 90 && (longitude !== 0 || latitude !== 0);
