// The inputs of this module's own kinds. A model and a track are read on demand, since a dialog's
// preview needs no model, and reads the track without its time span.
import { step, type Feedback } from "../../common/feedback.ts";
import { baseName } from "../../common/paths.ts";
import type { Crs } from "../../contract/data.ts";
import { declaredCrs, isGeographic, utmCrsAt } from "../../io/crs/crs.ts";
import { crsBeside } from "../../io/table/index.ts";
import { opened, sourceOf, type InputOptions, type Scope } from "../../sdk/inputs/input.ts";
import { checkMap } from "../../sdk/inputs/map.ts";
import { openTableInput } from "../../sdk/inputs/table.ts";
import { p, type Param } from "../../sdk/params.ts";
import { readHelmertFile } from "../../io/cloud/helmert-file.ts";
import { readMarks, readModel, type Model } from "./formats/index.ts";
import { readTrack, type Track, type TrackOptions } from "./formats/track/index.ts";

/** A CRS that the user chose is checked by its own parameter, `crs`. */
function checkImpliedCrs(
  name: string,
  crs: Crs | null,
  { needs }: Pick<InputOptions, "needs">,
  scope: Scope,
): void {
  if (scope.stored("crs") !== undefined) return;
  checkMap({ name, crs }, { ...needs, parameter: "crs" }, scope.context, "give its positions in");
}

export interface ModelInput {
  path: string;
  read(feedback: Feedback): Model;
}

export const modelInput = <const O extends { optional?: true }>(options: O) =>
  opened(
    p.path(["file", "folder"], {
      label: "Reconstruction",
      help: "A Bundler file (.out), or the folder of a COLMAP text model.",
      extensions: ["out", "txt"],
      ...options,
    }),
    (path, { stored, context }): ModelInput => ({
      path,
      read(feedback) {
        const model = readModel(
          path,
          stored<string>("imageList"),
          step(feedback, 0, 1, "Reading the model"),
        );
        for (const file of model.files) context.dependsOn(file);
        return model;
      },
    }),
  );

export interface TrackInput {
  path: string;
  read(options: TrackOptions, feedback?: Feedback): Track;
}

export const trackInput = <const O extends InputOptions>(declaration: O) =>
  opened(p.path(["file", "table"], declaration), (path, scope): TrackInput => ({
    path,
    read(options, feedback = scope.context) {
      const track = readTrack(
        path,
        { ...options, ownCrs: scope.context.declaredCrs(path) },
        feedback,
      );
      checkImpliedCrs(track.name, track.crs, declaration, scope);
      return track;
    },
  }));

/** A table of surveyed points, with the CRS of its x and y. */
export const controlInput = <const O extends InputOptions>(options: O) =>
  opened(p.path(["table"], options), (path, scope) => {
    const { context, stored } = scope;
    const table = openTableInput(sourceOf("table", path, options, scope), context);
    const own = context.declaredCrs(path) ?? crsBeside(path);
    const crs = declaredCrs(own, stored<string>("crs"), table.name, context);
    checkImpliedCrs(table.name, crs, options, scope);
    return { ...table, crs };
  });

/** Points that are typed in have no CRS but the chosen one. */
export const picksInput = <P extends Param<unknown[]>>(picks: P) =>
  opened(picks, (points, scope) => {
    if (points.length > 0 && !scope.stored("control") && !scope.stored("marks")) {
      checkImpliedCrs("The ground control", null, picks, scope);
    }
    return points;
  });

/** `crs` is that of the fit: longitude and latitude go into their UTM zone, unless another is chosen. */
export const marksInput = <const O extends InputOptions>(options: O) =>
  opened(p.path(["file"], options), async (path, scope) => {
    const name = baseName(path);
    const { crs: ownCrs, targets } = readMarks(path, scope.context);
    const [x, y] = targets[0].surveyed;
    const crs =
      (await scope.opened<Crs>("crs")) ?? (isGeographic(ownCrs) ? utmCrsAt(x, y) : ownCrs);
    checkImpliedCrs(name, crs, options, scope);
    return { name, ownCrs, crs, targets };
  });

export const helmertInput = <const O extends InputOptions>(options: O) =>
  opened(p.path(["table", "file"], options), (path, scope) => {
    const name = baseName(path);
    const file = readHelmertFile(path, scope.context);
    if (!scope.stored("inverse")) checkImpliedCrs(name, file.crs ?? null, options, scope);
    return { name, ...file };
  });
