// An opened mesh with its roles, its times and its locator: what tools and layers work with.
import { Refusal } from "../../common/errors.ts";
import type { Crs } from "../../contract/data.ts";
import { MeshLocator } from "../../math/mesh/locator.ts";
import { epsilonOf } from "../crs/crs.ts";
import { parseTime } from "../table/dates.ts";
import type { MeshDataset, MeshFile } from "./mesh-file.ts";
import { findRole, kindOfRole, ROLES, withDerived, type Role, type Roles } from "./roles.ts";
import { momentAt, withRecentSteps, type Moment } from "./steps.ts";

export interface ModelOptions {
  /** In place of the file's own. */
  crs?: Crs | null;
  /** The names of the datasets that hold these roles, in place of the usual ones. */
  roles?: Partial<Record<Role, string>>;
}

export class MeshModel {
  readonly file: MeshFile;
  /** The file's name, for messages. */
  readonly name: string;
  readonly crs: Crs | null;
  /** Those of the file, without derived ones. */
  readonly datasets: MeshDataset[];
  readonly roles: Roles;
  /** The times of the dataset with most steps. */
  readonly times: number[];
  #locator?: MeshLocator;

  constructor(file: MeshFile, name: string, { crs = file.crs, roles = {} }: ModelOptions = {}) {
    this.file = file;
    this.name = name;
    this.crs = crs;
    this.datasets = file.datasets.map(withRecentSteps);
    this.times = this.datasets.reduce<number[]>(
      (most, { times }) => (times.length > most.length ? times : most),
      [],
    );
    const stored = ROLES.map((role) => [role, this.#holder(role, roles[role])]);
    this.roles = withDerived(file, this.datasets, Object.fromEntries(stored));
  }

  get locator(): MeshLocator {
    return (this.#locator ??= new MeshLocator(this.file.geometry, epsilonOf(this.crs)));
  }

  #named(name: string): MeshDataset | undefined {
    return (
      this.datasets.find((each) => each.name === name) ??
      this.datasets.find((each) => each.name.toLowerCase() === name.toLowerCase())
    );
  }

  #missing(name: string, parameter: string, roles: Role[] = []): Refusal {
    const names = [...this.datasets.map((each) => each.name), ...roles].join(", ");
    const cure = names ? `Choose one of: ${names}.` : "It holds only the mesh.";
    const results = this.file.format === "2dm" ? " Those of a 2dm are in its results files." : "";
    return new Refusal(`${this.name} has no dataset “${name}”. ${cure}${results}`, parameter);
  }

  #holder(role: Role, name: string | undefined): MeshDataset | undefined {
    if (name === undefined) return findRole(this.datasets, role);
    const dataset = this.#named(name);
    if (!dataset) throw this.#missing(name, "roles");
    if (dataset.kind === kindOfRole(role)) return dataset;
    throw new Refusal(
      `The dataset “${dataset.name}” is a ${dataset.kind}, and ${role} needs a ${kindOfRole(role)}. Choose another.`,
      "roles",
    );
  }

  /** By its name in any letter case, else by its role. */
  find(name: string, parameter = "dataset"): MeshDataset {
    const held = ROLES.filter((role) => this.roles[role]);
    const role = held.find((each) => each === name.toLowerCase());
    const dataset = this.#named(name) ?? (role && this.roles[role]);
    if (!dataset) throw this.#missing(name, parameter, held);
    return dataset;
  }

  roleOf(dataset: MeshDataset): Role | undefined {
    return ROLES.find((role) => this.roles[role] === dataset);
  }

  isDerived(dataset: MeshDataset): boolean {
    return !this.datasets.includes(dataset);
  }

  /** In ISO 8601, to the second. Undefined where the file has no reference time. */
  dateAt(seconds: number): string | undefined {
    if (this.file.referenceTime === undefined) return undefined;
    const date = new Date(Math.round(this.file.referenceTime / 1000 + seconds) * 1000);
    return Number.isNaN(date.getTime()) ? undefined : date.toISOString().replace(".000", "");
  }

  /** For messages, as in "3600 s (2001-05-05 01:00:00 UTC)". */
  timeText(seconds: number): string {
    const date = this.dateAt(seconds)?.replace("T", " ").replace("Z", " UTC");
    return `${Number(seconds.toFixed(3))}\u00a0s${date ? ` (${date})` : ""}`;
  }

  /** The model's time at a date, given in minutes from 1970. */
  secondsAtDate(minute: number, parameter: string): number {
    const { referenceTime } = this.file;
    if (referenceTime !== undefined) return (Math.round(minute * 60_000) - referenceTime) / 1000;
    throw new Refusal(
      `${this.name} does not say at what date its run starts. Give each time in seconds, not as a date.`,
      parameter,
    );
  }

  /** Reads seconds, or a date in ISO 8601. */
  seconds(time: number | string, parameter = "time"): number {
    if (typeof time === "number") return time;
    if (time.trim() !== "" && Number.isFinite(Number(time))) return Number(time);
    const date = parseTime(time.trim());
    if (date) return this.secondsAtDate(date.minute, parameter);
    throw new Refusal(
      `“${time}” is no time. Give seconds, such as 3600, or a date, such as 2021-07-14 16:30.`,
      parameter,
    );
  }

  /** Refuses a time outside the steps. */
  moment(of: Pick<MeshDataset, "name" | "times">, time: number, parameter = "time"): Moment {
    const { name, times } = of;
    const moment = momentAt(times, time);
    if (moment) return moment;
    throw new Refusal(
      `The time ${this.timeText(time)} is outside the steps of “${name}” in ${this.name}. ` +
        `Choose one from ${this.timeText(times[0])} to ${this.timeText(times[times.length - 1])}.`,
      parameter,
    );
  }
}
