// The same cells in files that are laid out in different ways.
import { spatialReference } from "../../app/io/crs/crs.ts";
import { gdal } from "../../app/io/gdal.ts";

/** `valueAt` takes the column, row and band. `creation` holds the driver's options. */
export function writeLaidOut(
  path,
  { columns, rows, bands = 1, type = "Float32", driver = "GTiff", creation = [], southUp = false },
  valueAt,
) {
  const cells = gdal().drivers.get("MEM").create("", columns, rows, bands, type);
  cells.geoTransform = southUp
    ? [500000, 1, 0, 5200000, 0, 1]
    : [500000, 1, 0, 5200000 + rows, 0, -1];
  cells.srs = spatialReference("EPSG:32633");
  const line = new Float64Array(columns);
  cells.bands.forEach(({ pixels }, band) => {
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) line[column] = valueAt(column, row, band);
      pixels.write(0, southUp ? rows - 1 - row : row, columns, 1, line);
    }
  });
  const packing = driver === "GTiff" ? ["COMPRESS=DEFLATE", "ZLEVEL=1"] : [];
  gdal()
    .drivers.get(driver)
    .createCopy(path, cells, [...packing, ...creation])
    .close();
  cells.close();
  return path;
}

/** A compressed NetCDF-4 series in chunks of so many steps, rows and columns. Its rows run from the south. */
export async function writeChunkedSeries(path, { columns, rows, bands, chunks }, valueAt) {
  const h5 = await import("h5wasm/node");
  await h5.ready;
  const file = new h5.File(path, "w");
  const shape = [bands, rows, columns];
  const data = new Float32Array(bands * rows * columns);
  for (let band = 1, i = 0; band <= bands; band++)
    for (let row = rows - 1; row >= 0; row--)
      for (let column = 0; column < columns; column++) data[i++] = valueAt(column, row, band);
  const rain = file.create_dataset({ name: "pr", data, shape, chunks, compression: 1 });
  const axes = { time: "days since 2000-01-01", lat: "degrees_north", lon: "degrees_east" };
  Object.entries(axes).forEach(([name, units], i) => {
    const places = Float64Array.from({ length: shape[i] }, (_, k) => (i ? k / 16 : k));
    const axis = file.create_dataset({ name, data: places });
    axis.create_attribute("units", units, null, `S${units.length}`);
    axis.make_scale(name);
    rain.attach_scale(i, `/${name}`);
  });
  file.close();
  return path;
}
