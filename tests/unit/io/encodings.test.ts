import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { openVector } from "../../../app/io/vector/index.ts";
import { scratchFile } from "../../support/files.ts";

const kml = (declared, name) =>
  `<?xml version="1.0" encoding="${declared}"?><kml><Placemark><name>${name}</name>` +
  "<Point><coordinates>9,47</coordinates></Point></Placemark></kml>";

test.each([
  ["UTF-8", "utf-8", "Mühle m²", 0],
  ["UTF-8", "utf-16", "Mühle m²", 0],
  ["UTF-8", "windows-1252", "Mühle m²", 1],
  ["UTF-16", "utf-8", "Mühle m²", 0],
  ["ISO-8859-1", "windows-1252", "Mühle €", 0],
  ["windows-1251", "windows-1251", "Дунав", 0],
])("KML that declares %s and is saved as %s is read", async (declared, saved, name, count) => {
  const warnings = [];
  const feedback = { warn: (message) => warnings.push(message), progress() {} };
  const file = scratchFile("sites.kml", iconv.encode(kml(declared, name), saved));
  const [{ attributes }] = (await openVector(file, {}, { feedback })).features();
  expect([attributes.name, warnings.length]).toEqual([name, count]);
});
