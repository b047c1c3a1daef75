// The placemarks of one KML document (OGC 07-147r2). No link is followed and no entity is defined.
import { Parser } from "htmlparser2";
import type { Geometry, Position } from "../../contract/geometry.ts";
import { closeRing, joinParts } from "../../math/geometry/geometry.ts";
import { cleanText, entriesOfDescription, type Entry } from "./kml-description.ts";

const MAX_NESTING = 256;

export interface Placemark {
  name: string;
  folder: string;
  description: string;
  entries: Entry[];
  geometry: Geometry | null;
}

interface Element {
  /** Without its namespace prefix. */
  tag: string;
  nameAttribute?: string;
  text: string;
  children: Element[];
  /** Where its content starts in the document. */
  start: number;
}

const textOf = (element: Element, tag: string) =>
  element.children.find((child) => child.tag === tag)?.text ?? "";

function descendants(element: Element, ...tags: string[]): Element[] {
  return element.children.flatMap((child) =>
    tags.includes(child.tag) ? [child] : descendants(child, ...tags),
  );
}

function positionOf(tuple: string, separator: RegExp): Position {
  const cells = tuple.replace(/,$/, "").split(separator);
  const position = cells.map((cell) => (cell === "" ? NaN : Number(cell)));
  if ([2, 3].includes(position.length) && position.every(Number.isFinite)) return position;
  throw new Error(`"${tuple.slice(0, 60)}" is not a longitude and a latitude`);
}

function coordinatesOf(element: Element): Position[] {
  const text = cleanText(textOf(element, "coordinates")).replace(/ ?, ?/g, ",");
  return text === "" ? [] : text.split(" ").map((tuple) => positionOf(tuple, /,/));
}

function geometriesIn(parent: Element): Geometry[] {
  const line = (coordinates: Position[]): Geometry[] =>
    coordinates.length ? [{ type: "LineString", coordinates }] : [];
  return parent.children.flatMap((element): Geometry[] => {
    switch (element.tag) {
      case "Point":
        return coordinatesOf(element).map((coordinates) => ({ type: "Point", coordinates }));
      case "LineString":
      case "LinearRing":
        return line(coordinatesOf(element));
      case "Track": {
        const fixes = descendants(element, "coord").map(({ text }) => cleanText(text));
        return line(fixes.filter(Boolean).map((fix) => positionOf(fix, / /)));
      }
      case "Polygon": {
        const coordinates = ["outerBoundaryIs", "innerBoundaryIs"]
          .flatMap((side) => descendants(element, side))
          .flatMap((boundary) => descendants(boundary, "LinearRing"))
          .map((ring) => closeRing(coordinatesOf(ring)))
          .filter((ring) => ring.length);
        return coordinates.length ? [{ type: "Polygon", coordinates }] : [];
      }
      case "MultiGeometry":
      case "MultiTrack":
        return geometriesIn(element);
      default:
        return [];
    }
  });
}

function placemarkOf(element: Element): Omit<Placemark, "folder"> {
  const description = textOf(element, "description");
  const data = descendants(element, "Data", "SimpleData").map((entry): Entry => [
    cleanText(entry.nameAttribute ?? ""),
    cleanText(entry.tag === "Data" ? textOf(entry, "value") : entry.text),
  ]);
  return {
    name: cleanText(textOf(element, "name")),
    description,
    entries: [...data.filter(([key]) => key), ...entriesOfDescription(description)],
    geometry: joinParts(geometriesIn(element)),
  };
}

/** Throws a plain error, which says what is wrong with the document. */
export function readPlacemarks(xml: string): Placemark[] {
  const found: { placemark: Omit<Placemark, "folder">; folders: Element[] }[] = [];
  const open: Element[] = [];
  let [isKml, ended] = [false, false];
  const parser: Parser = new Parser(
    {
      onopentag(name, attributes) {
        if (open.length >= MAX_NESTING)
          throw new Error(`it is nested more than ${MAX_NESTING} deep`);
        const tag = name.slice(name.indexOf(":") + 1);
        isKml ||= ["kml", "Document", "Folder", "Placemark"].includes(tag);
        const start = parser.endIndex + 1;
        open.push({ tag, nameAttribute: attributes.name, text: "", children: [], start });
      },
      ontext(text) {
        if (open.length) open[open.length - 1].text += text;
      },
      onclosetag() {
        if (ended) throw new Error("it is cut short");
        const element = open.pop()!;
        if (element.tag === "description" && element.children.length) {
          // HTML that was written with neither escapes nor CDATA.
          element.text = xml.slice(element.start, parser.startIndex);
          element.children = [];
        }
        if (element.tag !== "Placemark") open.at(-1)?.children.push(element);
        else {
          const folders = open.filter(({ tag }) => tag === "Folder");
          found.push({ placemark: placemarkOf(element), folders });
        }
      },
    },
    { xmlMode: true },
  );
  parser.write(xml);
  ended = true;
  parser.end();
  if (!isKml) throw new Error("it is not KML");
  // A folder's name may come after its placemarks.
  return found.map(({ placemark, folders }) => ({
    ...placemark,
    folder: folders.map((folder) => cleanText(textOf(folder, "name"))).join("/"),
  }));
}
