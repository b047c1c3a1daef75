// Walks the catalogue, and gives each input that a tool measures the faults that real files have.
// All of it follows from the declarations, so a new tool is covered as soon as it is listed.
import { describe, expect, test } from "vitest";
import { Refusal } from "../../../app/common/errors.ts";
import { checkParams } from "../../../app/common/validate.ts";
import { MODULES } from "../../../app/engine/registry.ts";
import { surveyCloud } from "../../../app/io/cloud/index.ts";
import { quietContext, withInputs } from "../../../app/sdk/run.ts";
import { runTool } from "../../support/run-tool.ts";
import { inputOf, kindOf, paramsFor } from "./made-up-site.ts";

const modules = await Promise.all(Object.values(MODULES).map((load) => load()));
const tools = modules.flatMap((module) => module.default.tools);

const UNITS = [
  { symbol: "ft", metres: 0.3048 },
  { symbol: "cm", metres: 0.01 },
];
const MEASURE = /^(k?m|ha|map units|height units)[²³]?$/;

/** For a tool that made-up data cannot satisfy, such as one that needs a model's settings. */
async function openAndRead(tool, params, name) {
  const warnings = [];
  const context = { ...quietContext(), warn: (text) => warnings.push(text) };
  await withInputs(tool.params, checkParams(tool.params, params).params, context, async (open) => {
    for (const input of [await open(name)].flat()) {
      if (input.batches) surveyCloud(input);
      else input.read?.();
    }
  });
  return { warnings, figures: [] };
}

async function cleanRun(tool, params) {
  try {
    return await runTool(tool.id, params);
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

function expectSameFigures(result, clean) {
  for (const { label, value, unit } of clean.figures.filter(({ headline }) => headline)) {
    const other = result.figures.find((figure) => figure.label === label).value;
    if (typeof value !== "number") continue;
    // A count may differ by the faulty point itself. LAS rounds heights to a hundredth of their unit.
    const slack = !unit && Number.isInteger(value) ? 1 : 0.01 * Math.abs(value) + 0.002;
    expect(Math.abs(other - value), label).toBeLessThanOrEqual(slack);
  }
}

for (const tool of tools) {
  const inputs = Object.entries(tool.params).filter(([, spec]) => kindOf(spec));
  if (inputs.length === 0) continue;
  const isMeasuring = (spec) => ![undefined, "placed"].includes(inputOf(spec).needs?.map);

  describe(tool.id, () => {
    test("says what it needs if it reports a length, an area or a volume", async () => {
      const clean = await cleanRun(
        tool,
        paramsFor(tool, undefined, () => ({})),
      );
      const units = (clean?.figures ?? Object.values(tool.values)).map(({ unit }) => unit);
      const measures = units.some((unit) => /^(k?m[²³]|ha)$/.test(unit ?? ""));
      const declares = Object.values(tool.params).some(
        (spec) => (inputOf(spec) ?? spec).needs?.map,
      );
      expect(declares || !measures).toBe(true);
      expect(clean?.warnings.join(" ") ?? "").not.toMatch(/Mercator|stray|9999|converted|no CRS/);
    });

    for (const [name, spec] of inputs) {
      const { heights, with: other } = inputOf(spec).needs ?? {};
      const kind = kindOf(spec);
      const params = (saved) => paramsFor(tool, name, (each) => (each === name ? saved : {}));
      let running;
      const clean = () => (running ??= cleanRun(tool, params({})));
      const attempt = async (given) =>
        (await clean()) ? runTool(tool.id, given) : openAndRead(tool, given, name);

      if (isMeasuring(spec)) {
        test(`warns of ${name} in Web Mercator`, async () => {
          const { warnings } = await attempt(paramsFor(tool, name, () => ({ crs: "EPSG:3857" })));
          expect(warnings.join(" ")).toMatch(/Mercator/);
        });
      }

      for (const unit of heights ? UNITS : []) {
        test(`converts or states the heights of ${name} in ${unit.symbol}`, async () => {
          const result = await attempt(params({ unit }));
          if (heights === "own") {
            const inMetres = (each) => each?.figures.filter(({ unit }) => MEASURE.test(unit ?? ""));
            const cleanFigures = inMetres(await clean()) ?? [];
            const labels = new Set(inMetres(result).map(({ label }) => label));
            // What is still given in metres has to be what it was.
            const figures = cleanFigures.filter(({ label }) => labels.has(label));
            return expectSameFigures(result, { figures });
          }
          expect(result.warnings.join(" ")).toMatch(new RegExp(`\\b${unit.symbol}\\b.*converted`));
          if (await clean()) expectSameFigures(result, await clean());
        });
      }

      if (heights || (kind === "raster" && isMeasuring(spec))) {
        test(`does not take an undeclared gap code in ${name} for a value`, async () => {
          const result = await attempt(params({ gap: "undeclared" }));
          expect(result.warnings.join(" ")).toMatch(/-9999/);
          if (heights) expectSameFigures(result, await attempt(params({ gap: "declared" })));
        });
      }

      if ((kind === "points" || kind === "cloud") && (isMeasuring(spec) || (heights && other))) {
        test(`is not misled by a stray point in ${name}`, async () => {
          const result = await attempt(params({ stray: true }));
          const warning = result.warnings.find((text) => /stray/.test(text));
          if (!(await clean())) expect(warning).toBeDefined();
          else if (!/are kept/.test(warning ?? "")) expectSameFigures(result, await clean());
        });
      }
    }
  });
}

test("every terrain model takes a list of tiles", () => {
  const models = tools.flatMap(({ id, params }) =>
    ["dem", "dtm", "terrain", "before", "after"]
      .filter((name) => params[name]?.accepts?.includes("raster"))
      .map((name) => ({ input: `${id} ${name}`, tiles: params[name].tiles })),
  );
  expect(models.length).toBeGreaterThan(5);
  expect(models.filter(({ tiles }) => !tiles)).toEqual([]);
});
