import { Refusal } from "../../../common/errors.ts";
import { POINT_TABLE_FILLS } from "../../../sdk/common-params.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { resultCrsInput } from "../../../sdk/inputs/map.ts";
import { helmertInput } from "../inputs.ts";
import { cloudInput, cloudReadingParams, cloudOutputParams } from "../../../sdk/clouds/index.ts";
import { movedCloud } from "../../../sdk/clouds/moved.ts";
import { cloudValueSpecs, saveTallied } from "../clouds.ts";
import { helmertOf, inverseOf } from "../../../math/geometry/helmert.ts";

const turn = (axis: string, name: string, help: string) =>
  p.number({ label: `Turn about ${axis} (${name})`, help, unit: "°", default: 0 });
const shift = (axis: string) =>
  p.number({
    label: `Shift in ${axis}`,
    help: "Added last, in the unit of the result's coordinates.",
    unit: "map units",
    default: 0,
  });

const sevenParams = {
  omega: turn("x", "omega", "Anticlockwise, and applied third."),
  phi: turn("y", "phi", "Anticlockwise, and applied second."),
  kappa: turn("z", "kappa", "Anticlockwise, and applied first."),
  scale: p.number({
    label: "Scale",
    help: "Units of the result, usually metres, in one unit of the cloud.",
    default: 1,
  }),
  tx: shift("x"),
  ty: shift("y"),
  tz: shift("z"),
};

// Here `crs` is that of the result and `scale` that of the transform.
const { crs: _declared, ...inputParams } = cloudReadingParams("cloud");
const { crs: _filled, ...fills } = POINT_TABLE_FILLS;
const { scale: _step, ...outputParams } = cloudOutputParams;

const params = {
  cloud: cloudInput({
    label: "Point cloud",
    help: "A LAS, LAZ, PLY or text file, or a folder of tiles, which is read as one cloud.",
    fills,
    // A turn needs one unit on all three axes.
    needs: { map: "projected", local: true, heights: "map" },
  }),
  ...inputParams,
  helmert: helmertInput({
    label: "Parameter file",
    help: "From an earlier fit, or Ecosynth's seven numbers. Leave it empty to type them below.",
    needs: { map: "projected", local: true },
    extensions: ["csv", "txt"],
    optional: true,
  }),
  ...sevenParams,
  inverse: p.boolean({
    label: "Undo the transform",
    help: "Takes a cloud from the map back into the model's frame.",
    default: false,
  }),
  crs: resultCrsInput({
    needs: { map: "projected" },
    label: "Coordinate system of the result",
    help: "By default that of the parameter file, or else the cloud's. An undone transform has none.",
    optional: true,
  }),
  ...outputParams,
};

function chooseParameters(given: Parsed<typeof params>) {
  if (!given.helmert) return { parameters: given, crs: undefined };
  const names = Object.keys(sevenParams) as (keyof typeof sevenParams)[];
  const typed = names.find((name) => given[name] !== sevenParams[name].default);
  if (!typed) return given.helmert;
  throw new Refusal(
    `Both ${given.helmert.name} and "${sevenParams[typed].label}" were given. Give the parameters either in a file ("helmert") or as numbers.`,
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

  run(given, context) {
    const { parameters, crs: stated } = chooseParameters(given);
    if (parameters.scale === 0) {
      const [where, parameter] = given.helmert
        ? [` in ${given.helmert.name}`, "helmert"]
        : ["", "scale"];
      throw new Refusal(
        `The scale${where} is 0, which would put all points in one place. Give another.`,
        parameter,
      );
    }
    const { cloud } = given;
    const implied = given.inverse ? null : stated === undefined ? cloud.crs : stated;
    const crs = given.crs ?? implied;
    const helmert = helmertOf(parameters);
    const moved = movedCloud(cloud, given.inverse ? inverseOf(helmert) : helmert, crs);
    const { output, values } = saveTallied(moved, { ...given, scale: undefined }, context);
    return { values, outputs: { cloud: output } };
  },
});
