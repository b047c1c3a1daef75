// Searches the coordinate systems in PROJ's own database, which is an SQLite file.
import type { Crs } from "../../contract/data.ts";
import type { CrsEntry } from "../../contract/services/data.ts";
import { queryProj } from "./proj-data.ts";

interface Listed extends CrsEntry {
  words: string;
}

const MAX_MATCHES = 60;
const COMMON = ["EPSG:4326", "EPSG:3857", "EPSG:4258", "EPSG:3035"];

const QUERY = `
  SELECT c.auth_name || ':' || c.code AS crs, c.name AS name, c.type AS type, e.name AS area,
         e.description AS places
  FROM crs_view c
  JOIN usage u ON u.object_table_name = c.table_name
              AND u.object_auth_name = c.auth_name AND u.object_code = c.code
  JOIN extent e ON e.auth_name = u.extent_auth_name AND e.code = u.extent_code
  WHERE c.deprecated = 0 AND c.auth_name IN ('EPSG', 'ESRI')
    AND c.type IN ('projected', 'geographic 2D', 'compound')`;

const plain = (text: string) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

function readCatalogue(): Map<Crs, Listed> {
  const listed = new Map<Crs, Listed>();
  for (const { crs, name, type, area, places } of queryProj<Record<string, string>>(QUERY)) {
    listed.set(crs, {
      crs,
      name,
      area,
      geographic: type.startsWith("geographic"),
      // Without its spaces too, so that "wgs84" and "utm33n" are found.
      words: plain(`${crs} ${name} ${name.replace(/ zone |\W/g, "")} ${area} ${places}`),
    });
  }
  return listed;
}

let catalogue: Map<Crs, Listed> | undefined;
const entryOf = ({ words: _words, ...entry }: Listed): CrsEntry => entry;

export function findCrs(crs: Crs): CrsEntry | undefined {
  const listed = (catalogue ??= readCatalogue()).get(crs);
  return listed && entryOf(listed);
}

/** The systems that have every word. The likeliest come first. */
export function searchCrs(query: string): CrsEntry[] {
  const words = plain(query)
    .split(/[\s/]+/)
    .filter(Boolean);
  const wanted = (listed: Listed) =>
    words.length > 0
      ? words.every((word) => listed.words.includes(word))
      : COMMON.includes(listed.crs);
  const penalty = (listed: Listed) =>
    [
      !words.some((word) => plain(listed.crs).replace(/^\w+:/, "") === word.replace(/^\w+:/, "")),
      !words.every((word) => plain(listed.name).includes(word)),
      !COMMON.includes(listed.crs),
      !listed.crs.startsWith("EPSG") || listed.name.includes(" + "),
      !/^(WGS 84|ETRS89)/.test(listed.name),
    ].reduce((sum, fails) => sum * 2 + Number(fails), 0);
  return [...(catalogue ??= readCatalogue()).values()]
    .filter(wanted)
    .map((listed) => ({ listed, penalty: penalty(listed) }))
    .sort((a, b) => a.penalty - b.penalty || a.listed.name.length - b.listed.name.length)
    .slice(0, MAX_MATCHES)
    .map(({ listed }) => entryOf(listed));
}
