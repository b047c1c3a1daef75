import { baseName } from "../../../common/paths.ts";
import { Refusal } from "../../../common/errors.ts";
import type { Feedback } from "../../../common/feedback.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { openCloud } from "../../../io/cloud/index.ts";
import { parseCrs, requireProjected } from "../../../io/crs/crs.ts";
import { readHelmertFile } from "../formats/index.ts";
import { cloudInputParams, cloudOutputParams } from "../../cloud/index.ts";
import { cloudValueSpecs, movedCloud, saveTallied } from "../clouds.ts";
import { helmertOf, inverseOf } from "../helmert.ts";

const turn = (axis: string, name: string, help: string) =>
  p.number({ label: `Turn about ${axis} (${name})`, help, unit: "°", default: 0 });
const shift = (axis: string) =>
  p.number({ label: `Shift in ${axis}`, help: "Added last.", unit: "m", default: 0 });

const sevenParams = {
  omega: turn("x", "omega", "Anticlockwise, and applied third."),
  phi: turn("y", "phi", "Anticlockwise, and applied second."),
  kappa: turn("z", "kappa", "Anticlockwise, and applied first."),
  scale: p.number({ label: "Scale", help: "Metres in one unit of the cloud.", default: 1 }),
  tx: shift("x"),
  ty: shift("y"),
  tz: shift("z"),
};

// Here `crs` is that of the result and `scale` that of the transform.
const { crs: _declared, ...inputParams } = cloudInputParams;
const { scale: _step, ...outputParams } = cloudOutputParams;

const params = {
  ...inputParams,
  helmert: p.input({
    label: "Parameter file",
    help: "From an earlier fit, or Ecosynth's seven numbers. Leave it empty to type them below.",
    accepts: ["table", "file"],
    extensions: ["csv", "txt"],
    optional: true,
  }),
  ...sevenParams,
  inverse: p.boolean({
    label: "Undo the transform",
    help: "Takes a cloud from the map back into the model's frame.",
    default: false,
  }),
  crs: p.crs({
    label: "Coordinate system of the result",
    help: "By default that of the parameter file, or else the cloud's. An undone transform has none.",
    optional: true,
  }),
  ...outputParams,
};

function chooseParameters(given: Parsed<typeof params>, feedback: Feedback) {
  if (!given.helmert) return { parameters: given, crs: undefined };
  const names = Object.keys(sevenParams) as (keyof typeof sevenParams)[];
  const typed = names.find((name) => given[name] !== sevenParams[name].default);
  if (!typed) return readHelmertFile(given.helmert, feedback);
  throw new Refusal(
    `Both ${baseName(given.helmert)} and ${typed} were given. Give the parameters either in a file (helmert) or as numbers.`,
    typed,
  );
}

export const transform = defineTool({
  id: "sfm.transform",
  title: "Helmert transform",
  summary: "Turns, scales and shifts a cloud by seven given parameters.",
  help: `A point m goes to T + scale · Rx(omega) · Ry(phi) · Rz(kappa) · m. Use it to give another cloud of the same reconstruction the transform of an earlier fit. Normals are turned with the points.

A file of seven bare numbers is taken for Ecosynth's, whose angles are in radians. Its negative scale negates x and y but not z.`,
  tags: ["similarity", "rotate", "scale", "shift", "seven parameters", "move", "ecosynth"],
  params,
  values: cloudValueSpecs("Points"),
  outputs: { cloud: { label: "Transformed cloud", kind: "cloud", show: true } },

  async run(given, context) {
    const { parameters, crs: stated } = chooseParameters(given, context);
    if (parameters.scale === 0) {
      const [where, parameter] = given.helmert
        ? [` in ${baseName(given.helmert)}`, "helmert"]
        : ["", "scale"];
      throw new Refusal(
        `The scale${where} is 0, which would put all points in one place. Give another.`,
        parameter,
      );
    }
    const cloud = await openCloud(given.cloud, { ...given, crs: undefined }, context);
    requireProjected(cloud.crs, cloud.name);
    const implied = given.inverse ? null : stated === undefined ? cloud.crs : stated;
    const crs = given.crs ? parseCrs(given.crs) : implied;
    requireProjected(crs, "The result");
    const helmert = helmertOf(parameters);
    const moved = movedCloud(cloud, given.inverse ? inverseOf(helmert) : helmert, crs);
    const { output, values } = saveTallied(moved, { ...given, scale: undefined }, context);
    return { values, outputs: { cloud: output } };
  },
});
