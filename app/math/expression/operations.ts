// What each operator and function does to a block of values. No-data is NaN.
// The common ones have a loop of their own, which runs several times faster than a shared one.

/** Fills `out` from operands of the same length. */
export type Operation = (out: Float64Array, operands: Float64Array[], tolerance: number) => void;

/** Turns the infinities into NaN. */
export const finite = (value: number) => value + (value - value);

/** 1 or 0, but NaN if the values that were compared, whose difference is `gap`, hold one. */
const truth = (holds: boolean, gap: number) => (Number.isNaN(gap) ? NaN : +holds);

const isTrue = (value: number) => value > 0 || value < 0;

const ofOne =
  (f: (x: number) => number): Operation =>
  (out, [x]) => {
    for (let i = 0; i < out.length; i++) out[i] = finite(f(x[i]));
  };

const less: Operation = (out, [x, y], tolerance) => {
  for (let i = 0; i < out.length; i++) out[i] = truth(y[i] - x[i] > tolerance, x[i] - y[i]);
};

const atMost: Operation = (out, [x, y], tolerance) => {
  for (let i = 0; i < out.length; i++) out[i] = truth(x[i] - y[i] <= tolerance, x[i] - y[i]);
};

const isAmong: Operation = (out, [x, ...items], tolerance) => {
  out.fill(0);
  for (const item of items) {
    for (let i = 0; i < out.length; i++) {
      const gap = Math.abs(x[i] - item[i]);
      out[i] = truth(out[i] === 1 || gap <= tolerance, gap + out[i]);
    }
  }
};

const not: Operation = (out, [x]) => {
  for (let i = 0; i < out.length; i++) out[i] = truth(x[i] === 0, x[i]);
};

export const OPERATORS: Record<string, Operation> = {
  "+"(out, [x, y]) {
    for (let i = 0; i < out.length; i++) out[i] = finite(x[i] + y[i]);
  },
  "-"(out, [x, y]) {
    for (let i = 0; i < out.length; i++) out[i] = finite(x[i] - y[i]);
  },
  "*"(out, [x, y]) {
    for (let i = 0; i < out.length; i++) out[i] = finite(x[i] * y[i]);
  },
  "/"(out, [x, y]) {
    for (let i = 0; i < out.length; i++) out[i] = finite(x[i] / y[i]);
  },
  "%"(out, [x, y]) {
    for (let i = 0; i < out.length; i++) {
      const rest = x[i] % y[i];
      out[i] = rest !== 0 && rest < 0 !== y[i] < 0 ? rest + y[i] : rest;
    }
  },
  "^"(out, [x, y]) {
    // The last term keeps no-data to the power of 0 from becoming 1.
    for (let i = 0; i < out.length; i++) {
      out[i] = finite(y[i] === 2 ? x[i] * x[i] : x[i] ** y[i]) + 0 * x[i];
    }
  },
  "<": less,
  "<=": atMost,
  ">": (out, [x, y], tolerance) => less(out, [y, x], tolerance),
  ">=": (out, [x, y], tolerance) => atMost(out, [y, x], tolerance),
  "==": isAmong,
  "!="(out, operands, tolerance) {
    isAmong(out, operands, tolerance);
    not(out, [out], tolerance);
  },
  in: isAmong,
  not,
  and(out, [x, y]) {
    for (let i = 0; i < out.length; i++) {
      out[i] = x[i] === 0 || y[i] === 0 ? 0 : truth(true, x[i] - y[i]);
    }
  },
  or(out, [x, y]) {
    for (let i = 0; i < out.length; i++) {
      out[i] = isTrue(x[i]) || isTrue(y[i]) ? 1 : truth(false, x[i] - y[i]);
    }
  },
};

export function roundHalfAway(value: number): number {
  return value < 0 ? 0 - Math.round(-value) : Math.round(value);
}

const single = (f: (x: number) => number) => ({ takes: 1, run: ofOne(f) });

export const FUNCTIONS: Record<string, { takes: number; orMore?: boolean; run: Operation }> = {
  if: {
    takes: 3,
    run(out, [condition, x, y]) {
      for (let i = 0; i < out.length; i++) {
        out[i] = Number.isNaN(condition[i]) ? NaN : condition[i] === 0 ? y[i] : x[i];
      }
    },
  },
  isnodata: {
    takes: 1,
    run(out, [x]) {
      for (let i = 0; i < out.length; i++) out[i] = +Number.isNaN(x[i]);
    },
  },
  fill: {
    takes: 2,
    run(out, [x, y]) {
      for (let i = 0; i < out.length; i++) out[i] = Number.isNaN(x[i]) ? y[i] : x[i];
    },
  },
  abs: {
    takes: 1,
    run(out, [x]) {
      for (let i = 0; i < out.length; i++) out[i] = Math.abs(x[i]);
    },
  },
  sqrt: {
    takes: 1,
    run(out, [x]) {
      for (let i = 0; i < out.length; i++) out[i] = Math.sqrt(x[i]);
    },
  },
  exp: single(Math.exp),
  ln: single(Math.log),
  log10: single(Math.log10),
  sin: single(Math.sin),
  cos: single(Math.cos),
  tan: single(Math.tan),
  asin: single(Math.asin),
  acos: single(Math.acos),
  atan: single(Math.atan),
  atan2: {
    takes: 2,
    run(out, [y, x]) {
      for (let i = 0; i < out.length; i++) out[i] = Math.atan2(y[i], x[i]);
    },
  },
  floor: single(Math.floor),
  ceil: single(Math.ceil),
  round: single(roundHalfAway),
  min: {
    takes: 2,
    orMore: true,
    run(out, operands) {
      out.fill(Infinity);
      for (const x of operands) for (let i = 0; i < x.length; i++) out[i] = Math.min(out[i], x[i]);
    },
  },
  max: {
    takes: 2,
    orMore: true,
    run(out, operands) {
      out.fill(-Infinity);
      for (const x of operands) for (let i = 0; i < x.length; i++) out[i] = Math.max(out[i], x[i]);
    },
  },
};
