// A sparse cloud for web viewers, which hold coordinates in 32 bits and so need them near zero.
import type { Crs, Point } from "../../../contract/data.ts";
import { RGB } from "../../../io/cloud/attributes.ts";
import type { Batch } from "../../../io/cloud/batch.ts";
import { TextFile } from "../../../io/text/text-file.ts";

export interface WebPly {
  /** On the map, with colours and with `camera`, `u` and `v` as in `Model.firstViews`. */
  batches: Iterable<Batch>;
  points: number;
  /** Taken from x and y. */
  origin: Point;
  crs: Crs | null;
  imageSize: readonly number[];
}

export function writeWebPly(path: string, { batches, points, origin, crs, imageSize }: WebPly) {
  const file = new TextFile(path);
  const header = [
    "ply",
    "format ascii 1.0",
    `comment add tx ${origin[0]} ty ${origin[1]} for CRS ${crs?.replace(/\s+/g, " ") ?? "unknown"}`,
    `element vertex ${points}`,
    ...["x", "y", "z"].map((name) => `property float ${name}`),
    ...RGB.map((name) => `property uchar ${name}`),
    "property int camera_index",
    "property float image_x_coord",
    "property float image_y_coord",
    "end_header\n",
  ];
  file.write(header.join("\n"));
  for (const batch of batches) {
    const [x, y, z, camera, u, v] = ["x", "y", "z", "camera", "u", "v"].map((name) =>
      batch.column(name),
    );
    const colours = RGB.map((name) => batch.column(name));
    for (let i = 0; i < batch.count; i++) {
      const place = [x[i] - origin[0], y[i] - origin[1], z[i]].map((value) => value.toFixed(4));
      const pixel = [u[i] / imageSize[0] + 0.5, 0.5 - v[i] / imageSize[1]].map((share) =>
        share.toFixed(6),
      );
      file.write(
        `${[...place, ...colours.map((band) => band[i] / 257), camera[i], ...pixel].join(" ")}\n`,
      );
    }
  }
  file.close();
  return path;
}
