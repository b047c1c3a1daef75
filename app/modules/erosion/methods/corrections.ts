// The defects of WaTEM/SEDEM 5.0.3 that published figures contain. They are corrected unless the
// model is `compatible`, and each process notes where it met one.
import { counted } from "../../../common/numbers.ts";

const CORRECTIONS = {
  riverGaps: (count: number) =>
    `${counted(count, "river cell")} without a direction now flow on to the next segment`,
  cutPairs: (count: number) =>
    `no flow is lost at ${counted(count, "cell")} where two neighbours drained into each other`,
  stripArea: (count: number) =>
    `upstream area is no longer counted twice on ${counted(count, "link")} into grass strips`,
  damKtc: (count: number) => `${counted(count, "dam cell")} no longer trap all sediment`,
  sewerBypass: (count: number) =>
    `at ${counted(count, "sewer cell")} the sediment that is not captured flows on`,
  outletLoad: (count: number) =>
    `the place or the load of ${counted(count, "outlet")} follows the river`,
};

export type Correction = keyof typeof CORRECTIONS;

/** At how many places each correction applied. */
export type Touched = Record<Correction, number>;

export function untouched(): Touched {
  return { riverGaps: 0, cutPairs: 0, stripArea: 0, damKtc: 0, sewerBypass: 0, outletLoad: 0 };
}

export function correctionsIn(touched: Partial<Touched>): Correction[] {
  return (Object.keys(CORRECTIONS) as Correction[]).filter((name) => touched[name]);
}

export function describeCorrections(touched: Partial<Touched>): string[] {
  return correctionsIn(touched).map((name) => CORRECTIONS[name](touched[name]!));
}
