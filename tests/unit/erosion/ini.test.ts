import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { formatIni, readIni, simulate } from "../../../app/modules/erosion/index.ts";
import { iniForm } from "../../../app/modules/erosion/ini/form.ts";
import { damaged, readsOrRefuses } from "../../support/damage.ts";
import { hillside, modelFile, STORM, valleyFile } from "../../support/erosion-model.ts";
import { scratchFile } from "../../support/files.ts";

const iniOf = (text, settings) => readIni(scratchFile("old.ini", text), settings);

describe("reading", () => {
  test("finds a key in any section and spelling, and the first one wins", () => {
    const ini = iniOf(
      '\uFEFF; R factor = 1\r\n[Any]\r\n R  Factor = "880,5"\rr factor=2\nInclude Dams=Yes\nS model=desmet1996\nktc low=\n',
    );
    expect([ini.get("r factor"), ini.get("include dams"), ini.get("s model")]).toEqual([
      880.5,
      true,
      "McCool1987",
    ]);
    expect([ini.has("ktc low"), ini.get("max kernel")]).toEqual([false, 50]);
  });

  test("keeps numbered sections apart, and lets settings replace their keys", () => {
    const text = "[Buffer 1]\nvolume=10\n[BUFFER 2]\nvolume=20\n[Force Routing 1]\nfrom col=4\n";
    const ini = iniOf(text, { "Buffer 2/Volume": 25 });
    expect(
      ["buffer 1/volume", "buffer 2/volume", "forced routing 1/from col"].map((key) =>
        ini.get(key),
      ),
    ).toEqual([10, 25, 4]);
  });

  test("gives an older file its own defaults", () => {
    expect(iniOf("[User Choices]\n").get("curve number")).toBe(true);
    const simplified = iniOf("[User Choices]\nOnly WS = 1\n");
    expect([simplified.get("curve number"), simplified.get("create ktc map")]).toEqual([
      false,
      true,
    ]);
  });

  test("finds the files of another computer beside the ini, with a warning", () => {
    const file = modelFile(...hillside([1, -1]));
    const warnings = [];
    const settings = {
      "input directory": "D:\\model\\input",
      "dtm filename": "D:\\model\\input\\DTM.RDC",
    };
    const ini = readIni(file, settings, { progress() {}, warn: (text) => warnings.push(text) });
    expect(ini.file("dtm filename")).toBe(path.join(path.dirname(file), "dtm.rst"));
    expect(warnings).toEqual([expect.stringContaining("input directory")]);
  });

  test("reads back what was written", () => {
    const settings = {
      "r factor": 880,
      "include dams": true,
      "buffer 10/volume": 3,
      "buffer 2/volume": 1e-7,
    };
    const ini = iniOf(formatIni(settings));
    expect(Object.keys(settings).map((key) => ini.get(key))).toEqual(Object.values(settings));
  });
});

test("the dialog's changes leave comments, unknown keys and the order as they were", () => {
  const file = scratchFile(
    "a.ini",
    "; mine\n[Parameters]\nR Factor=1\nmine=2\nktc low=3\n\n[Output]\nwrite slope=1\n",
  );
  const changes = {
    "r factor": 880,
    "ktc low": "",
    "bulk density": 1400,
    "buffer 1/volume": 5,
    "dtm filename": "lost.rst",
  };
  const form = iniForm(file, changes, "watem-sedem-5");
  expect(form.text.split("\n").filter(Boolean)).toEqual([
    ...[
      "; mine",
      "[Parameters]",
      "R Factor = 880",
      "mine=2",
      "bulk density = 1400",
      "[Output]",
      "write slope=1",
    ],
    ...[
      "[Buffer 1]",
      "volume = 5",
      "[Files]",
      "dtm filename = lost.rst",
      "[Options]",
      "compatibility = watem-sedem-5",
    ],
  ]);
  expect(form).toMatchObject({
    saved: { "r factor": 1, "write slope": true },
    notFound: ["dtm filename"],
  });
});

describe("refusals", () => {
  const buffers = {
    "include buffers": true,
    "number of buffers": 1,
    "buffer 1/trapping efficiency": 50,
  };
  const link = (from, to) => ({
    "force routing": true,
    "number of forced routing": 1,
    "forced routing 1/from col": from,
    "forced routing 1/target col": to,
    "forced routing 1/from row": 1,
    "forced routing 1/target row": 1,
  });

  test.each([
    [{ "r factor": "" }, /"r factor".* is missing/],
    [{ "parcel connectivity forest": 130 }, /"parcel connectivity forest".* from 0 to 100/],
    [{ "l model": "usle" }, /"l model".* one of/],
    [{ "k factor filename": "lost.rst" }, /"k factor filename".*lost\.rst, which was not found/],
    [
      { "k factor filename": [[1, 1, -9999, NaN]] },
      /no data in 1 cell, the first at column 3, row 1/,
    ],
    [
      { "c factor map filename": [[7, 0.1, 37, 0]] },
      /out of range in 1 cell, the first at column 3, row 1, with 37/,
    ],
    [{ "parcel filename": [[0, 1.5, -7, -1]] }, /"parcel filename".* out of range in 2 cells/],
    [{ "dtm filename": [[NaN, NaN, 2, 1]] }, /"dtm filename".* no data in 1 cell/],
    [{ "dtm filename": 3 }, /is a number/],
    [{ crs: "EPSG:4326" }, /geographic/],
    [{ ...buffers, "buffer map filename": [[0, 1, 1, 0]] }, /buffer 1 several outlets/],
    [{ ...buffers, "buffer map filename": [[0, 16385, 0, 0]] }, /no outlet/],
    [{ ...buffers, "buffer map filename": [[0, 2, 0, 0]] }, /belongs to no buffer/],
    [link(1, 3), /starts outside/],
    [link(2, 2), /points at itself/],
    [link(2, 5), /off the grid/],
    [
      { "manual outlet selection": true, "outlet map filename": 0 },
      /"outlet map filename".* is empty/,
    ],
    [{ ...STORM, "desired timestep for model": 34 }, /time step below 33\.33 s/],
    [{ ...STORM, "convert output": true, "final timestep output": 0.5 }, /not a multiple/],
    [{ ...STORM, "rainfall filename": { text: "0 0\n10 0\n" } }, /no rain/],
    [{ ...STORM, "rainfall filename": { text: "0 0\n10 1\n10 2\n" } }, /Times must rise/],
  ])("%j", (settings, message) => {
    const file = modelFile(...hillside([0, 1, 1, -1]), settings);
    expect(() => simulate(readIni(file))).toThrow(message);
  });

  test("an unknown key among the settings is named", () => {
    expect(() => iniOf("", { "r facter": 1 })).toThrow(/"r facter" is not a key/);
  });

  test.each(["model.ini", "upstream segments.txt", "rainfall.txt"])(
    "a damaged %s runs or is refused",
    (name) => {
      const ini = valleyFile({ ...STORM, crs: null, "endtime model": 30 }, 12);
      const file = path.join(path.dirname(ini), name);
      fc.assert(
        fc.property(damaged(fs.readFileSync(file)), (bytes) => {
          fs.writeFileSync(file, bytes);
          readsOrRefuses("model.ini", () => simulate(readIni(ini)));
        }),
      );
    },
  );
});
