import { strToU8, zipSync } from "fflate";
import { expect, test } from "vitest";
import { openVector } from "../../../app/io/vector/index.ts";
import { scratchFile } from "../../support/files.ts";
import { featuresOf, line, point } from "./support.ts";

const kml = (body) => `<?xml version="1.0"?><kml><Document>${body}</Document></kml>`;
const placemark = (content) =>
  `<Placemark>${content}<Point><coordinates>13,48</coordinates></Point></Placemark>`;

test("fields come from data, nested tables and lines", async () => {
  const table = `<table><tr><td>Pit</td></tr><tr><td><table><tr><th>Key</th><th>Value</th></tr>
      <tr><td>River:</td><td><b>Inn</b> &amp; Alz</td><tr><td>NAME</td><td>old</td></tr>
      <tr><td>depth</td><td>&lt;Null&gt;</td></tr><tr><td>time: 09:30</td></tr></table></td><td>x</td></tr></table>`;
  const file = scratchFile(
    "a.kml",
    kml(`<Folder><Folder><name>Left</name>
      ${placemark(`<name>A</name><description><![CDATA[${table}]]></description>`)}</Folder><name>2024</name></Folder>
      ${placemark(`<description>river = Sur<br/>depth: 1,5</description>
        <ExtendedData><Data name="RIVER"><value>Salzach</value></Data></ExtendedData>`)}
      ${placemark("<description>Note: one line is prose</description>")}`),
  );
  const layer = await openVector(file);
  expect(layer.fields.map(({ name }) => name)).toEqual([
    "name",
    "folder",
    "description",
    "River",
    "NAME_2",
    "depth",
    "time",
  ]);
  expect([...layer.features()].map(({ attributes }) => attributes)).toMatchObject([
    {
      name: "A",
      folder: "2024/Left",
      River: "Inn & Alz",
      NAME_2: "old",
      depth: null,
      time: "09:30",
    },
    { folder: null, River: "Salzach", depth: 1.5 },
    { River: null },
  ]);
});

test("a KMZ gives doc.kml first, and tracks as lines", async () => {
  const track =
    "<Placemark><gx:Track><gx:coord>1 2 3</gx:coord><gx:coord>4 5 6</gx:coord></gx:Track></Placemark>";
  const archive = zipSync({
    "a/b.kml": strToU8(kml(placemark(""))),
    "doc.kml": strToU8(kml(track)),
  });
  const features = await featuresOf(scratchFile("a.kmz", archive));
  expect(features.map(({ geometry }) => geometry)).toEqual([
    line([1, 2, 3], [4, 5, 6]),
    point(13, 48),
  ]);
});

test("deep nesting, a huge unpacked size and a cut are refused", async () => {
  await expect(openVector(scratchFile("a.kml", kml("<Folder>".repeat(5000))))).rejects.toThrow(
    /nested/,
  );
  await expect(openVector(scratchFile("a.kml", kml(placemark("")).slice(0, -8)))).rejects.toThrow(
    /cut short/,
  );
  const archive = Buffer.from(zipSync({ "doc.kml": strToU8(kml("")) }, { level: 0 }));
  archive.writeUInt32LE(2 ** 30, archive.indexOf("PK\x01\x02") + 24);
  await expect(openVector(scratchFile("a.kmz", archive))).rejects.toThrow(/limit of 400 MB/);
});
