// CSV, GeoJSON, KML and KMZ. All but the first are given longitudes and latitudes.
import fs from "node:fs";
import { Zip, ZipDeflate } from "fflate";
import { stem } from "../../common/paths.ts";
import type { Field, FieldValue, Geometry, Position, Rings } from "../../contract/geometry.ts";
import { signedArea } from "../../math/geometry/geometry.ts";
import { writePrj } from "../crs/prj.ts";
import { CsvWriter } from "../table/index.ts";
import { TextFile } from "../text/text-file.ts";
import { uniqueNames } from "./fields.ts";
import type { LayerSchema, OpenSink, Sink } from "./sink.ts";
import { membersOf, toWkt } from "./wkb.ts";

/** The attributes, and then the coordinates of points or the well-known text of anything else. */
export const csvSink: OpenSink = (path, { type, hasZ = false, fields, crs }) => {
  const added = type === "Point" ? ["x", "y", "z"].slice(0, hasZ ? 3 : 2) : ["wkt"];
  const names = uniqueNames(
    fields.map(({ name }) => name),
    added,
  );
  const table = new CsvWriter(path, [...names, ...added]);
  writePrj(path, crs);
  return {
    add(geometry, values) {
      const position = geometry?.type === "Point" ? geometry.coordinates : [];
      const place =
        type === "Point" ? added.map((_, i) => position[i]) : [geometry && toWkt(geometry, hasZ)];
      table.write([...values, ...place]);
    },
    close: () => void table.close(),
  };
};

/** GeoJSON and KML want outer rings anticlockwise and holes clockwise. */
function wound(geometry: Geometry): Geometry {
  const wind = (rings: Rings) =>
    rings.map((ring, i) => (signedArea(ring) < 0 === (i === 0) ? ring.toReversed() : ring));
  switch (geometry.type) {
    case "Polygon":
      return { ...geometry, coordinates: wind(geometry.coordinates) };
    case "MultiPolygon":
      return { ...geometry, coordinates: geometry.coordinates.map(wind) };
    case "GeometryCollection":
      return { ...geometry, geometries: geometry.geometries.map(wound) };
    default:
      return geometry;
  }
}

export const geoJsonSink: OpenSink = (path, { fields }) => {
  const file = new TextFile(path);
  const keys = fields.map(({ name }) => JSON.stringify(name));
  let separator = "";
  file.write(`{"type":"FeatureCollection","name":${JSON.stringify(stem(path))},"features":[`);
  return {
    add(geometry, values) {
      const properties = values.map((value, i) => `${keys[i]}:${JSON.stringify(value)}`).join(",");
      const shape = JSON.stringify(geometry && wound(geometry));
      file.write(
        `${separator}\n{"type":"Feature","properties":{${properties}},"geometry":${shape}}`,
      );
      separator = ",";
    },
    close() {
      file.write("\n]}\n");
      file.close();
    },
  };
};

/** Control characters cannot stand in XML at all. */
const escapeXml = (value: FieldValue) =>
  String(value ?? "")
    .replace(/[^\t\n\r -\u{10ffff}]/gu, "")
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

const tag = (name: string, content: string) => `<${name}>${content}</${name}>`;

function kmlGeometry(geometry: Geometry): string {
  const coordinates = (positions: Position[]) => tag("coordinates", positions.join(" "));
  if (geometry.type === "Point") return tag("Point", coordinates([geometry.coordinates]));
  if (geometry.type === "LineString") return tag("LineString", coordinates(geometry.coordinates));
  if (geometry.type !== "Polygon") {
    return tag("MultiGeometry", membersOf(geometry).map(kmlGeometry).join(""));
  }
  const boundaries = geometry.coordinates.map((ring, i) =>
    tag(i === 0 ? "outerBoundaryIs" : "innerBoundaryIs", tag("LinearRing", coordinates(ring))),
  );
  return tag("Polygon", boundaries.join(""));
}

/** The fields `name`, `folder` and `description` go back to where they are read from. */
function writeKml(
  file: Pick<TextFile, "write" | "close">,
  title: string,
  fields: readonly Field[],
): Sink {
  const fixed = ["name", "folder", "description"].map((wanted) =>
    fields.findIndex(({ name, type }) => name.toLowerCase() === wanted && type === "text"),
  );
  let openFolders: string[] = [];
  function enter(folders: string[]): void {
    let shared = 0;
    while (shared < folders.length && folders[shared] === openFolders[shared]) shared++;
    file.write("</Folder>\n".repeat(openFolders.length - shared));
    for (const name of folders.slice(shared)) file.write(`<Folder>${tag("name", name)}\n`);
    openFolders = folders;
  }
  file.write(
    '<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2">\n',
  );
  file.write(`<Document>${tag("name", escapeXml(title))}\n`);
  return {
    add(geometry, values) {
      const [name, folder, description] = fixed.map((i) => escapeXml(values[i]));
      const data = fields.map((field, i) =>
        fixed.includes(i)
          ? ""
          : `<Data name="${escapeXml(field.name)}">${tag("value", escapeXml(values[i]))}</Data>`,
      );
      enter(folder ? folder.split("/") : []);
      const content = [
        name && tag("name", name),
        description && tag("description", description),
        tag("ExtendedData", data.join("")),
        geometry ? kmlGeometry(wound(geometry)) : "",
      ];
      file.write(`${tag("Placemark", content.join(""))}\n`);
    },
    close() {
      enter([]);
      file.write("</Document>\n</kml>\n");
      file.close();
    },
  };
}

export const kmlSink: OpenSink = (path, { fields }) =>
  writeKml(new TextFile(path), stem(path), fields);

export function kmzSink(path: string, { fields }: LayerSchema): Sink {
  const file = fs.openSync(path, "w");
  const archive = new Zip((error, bytes, last) => {
    if (error) throw error;
    fs.writeFileSync(file, bytes);
    if (last) fs.closeSync(file);
  });
  const document = new ZipDeflate("doc.kml");
  archive.add(document);
  const packer = {
    write: (text: string) => document.push(Buffer.from(text)),
    close() {
      document.push(new Uint8Array(), true);
      archive.end();
    },
  };
  return writeKml(packer, stem(path), fields);
}
