// `thalweg figure`, and the figures in a report.
import fs from "node:fs";
import path from "node:path";
import { decode } from "fast-png";
import { extractText, getDocumentProxy } from "unpdf";
import { expect, test } from "vitest";
import { chartPanelOf, toFigureLayer } from "../../app/common/figures.ts";
import { readProject, writeProject } from "../../app/project/project-file.ts";
import { thalweg } from "../support/command.ts";
import { chainProject } from "../support/project.ts";
import { rasterFile } from "../support/run-tool.ts";

const TITLE =
  "Rivière Łódź, Δz ≥ 2 t ha⁻¹, 河床 かわ 강 <b> & a title that is too long for one line";
const squeezed = (text) => text.replace(/\s/g, "");

async function projectWithFigure() {
  const made = await chainProject();
  const { project } = readProject(made.file);
  const map = (name) => ({
    kind: "map",
    title: name,
    layers: [toFigureLayer(project.layers.find((layer) => layer.name === name))],
    crs: null,
    extent: [500000, 5200000, 500004, 5200001],
    sharedScale: true,
  });
  project.runs[1].charts[0].edits = { title: "My chart", x: { label: "My axis" } };
  const panels = [map("Model"), map("Survey"), chartPanelOf(project.runs[1], 0)];
  const page = { width: 90, dpi: 96, columns: 2, legend: true };
  project.figures = [{ id: "1", name: "Bed", title: TITLE, ...page, panels }];
  writeProject(made.file, project);
  return made;
}

test("a figure is written with real text, and says so while a result is out of date", async () => {
  const { folder, file, model } = await projectWithFigure();
  const written = await thalweg(["figure", file, "bed"]);
  expect([written.stderr, written.stdout.trim()]).toEqual(["", path.join(folder, "Bed.pdf")]);
  const pdf = await getDocumentProxy(new Uint8Array(fs.readFileSync(written.stdout.trim())));
  expect((await pdf.getPage(1)).view[2]).toBeCloseTo(255.1, 1);
  const { text } = await extractText(pdf, { mergePages: true });
  for (const part of [TITLE, "(a) Model", "(b) Survey", "(c) My chart", "My axis"])
    expect(squeezed(text)).toContain(squeezed(part));
  expect(text).not.toContain("Out of date");
  expect((await thalweg(["figure", file, "Bed"])).stderr).toContain("already exists");
  expect((await thalweg(["figure", file, "Bank"])).stderr).toContain('Choose one of "Bed"');

  fs.copyFileSync(rasterFile([[1, 1, 4, 1]]), model);
  const svg = path.join(folder, "bed.svg");
  expect((await thalweg(["figure", file, "Bed", "--out", svg])).stderr).toContain("Out of date");
  expect(fs.readFileSync(svg, "utf8")).toMatch(/@font-face[^]*<text[^>]*>Out of date/);

  await thalweg(["replay", file]);
  const png = path.join(folder, "bed.png");
  expect((await thalweg(["figure", file, "Bed", "--out", png])).stderr).toBe("");
  expect(decode(fs.readFileSync(png))).toMatchObject({ width: 340, resolution: { x: 3780 } });

  const report = fs.readFileSync((await thalweg(["report", file])).stdout.trim(), "utf8");
  const [, picture] = /<h2>Figures[^]*?svg\+xml;base64,([^"]*)/.exec(report);
  expect(Buffer.from(picture, "base64").toString()).toContain("(c) My chart");
}, 240_000);
