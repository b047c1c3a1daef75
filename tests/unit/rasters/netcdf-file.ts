import { scratchFile } from "../../support/files.ts";

const whole = (value) => Buffer.from(Uint32Array.of(value).buffer).swap32();
const doubles = (values) => Buffer.from(Float64Array.from(values).buffer).swap64();
const text = (value) => [whole(value.length), Buffer.from(value), Buffer.alloc(-value.length & 3)];
const list = (tag, entries, write) => [
  whole(entries.length ? tag : 0),
  whole(entries.length),
  ...entries.flatMap(([name, value], i) => [...text(name), ...write(value, i)]),
];
const attributes = (all) =>
  list(12, Object.entries(all), (value) =>
    typeof value === "string" ? [whole(2), ...text(value)] : [whole(6), whole(1), doubles([value])],
  );

/** A classic NetCDF file of doubles. A variable is its `values`, its dimensions `on`, and attributes. */
export function netCdfFile(dimensions, variables, name = "rain.nc") {
  const data = Object.values(variables).map(({ values }) => doubles(values));
  const header = (length) =>
    Buffer.concat([
      Buffer.from("CDF\x01"),
      whole(0),
      ...list(10, Object.entries(dimensions), (size) => [whole(size)]),
      ...attributes({ Conventions: "CF-1.6" }),
      ...list(11, Object.entries(variables), ({ on, values: _, ...about }, i) => [
        whole(on.length),
        ...on.map((each) => whole(Object.keys(dimensions).indexOf(each))),
        ...attributes(about),
        whole(6),
        whole(data[i].length),
        whole(length + Buffer.concat(data.slice(0, i)).length),
      ]),
    ]);
  return scratchFile(name, Buffer.concat([header(header(0).length), ...data]));
}

export const AXES = {
  lat: { on: ["lat"], values: [50.5, 51.5], units: "degrees_north" },
  lon: { on: ["lon"], values: [4.5, 5.5, 6.5], units: "degrees_east" },
};

/** Three made-up months, stored from the south. Rain is 100 × month + cell, and one cell is lost. */
export function rainFile(dimensions = {}, variables = {}) {
  const on = ["time", "lat", "lon"];
  const rain = Array.from({ length: 18 }, (_, i) => 100 * (1 + Math.floor(i / 6)) + (i % 6));
  return netCdfFile(
    { time: 3, lat: 2, lon: 3, nv: 2, ...dimensions },
    {
      time: { on: ["time"], values: [14, 45, 73], units: "days since 1999-01-01" },
      time_bnds: { on: ["time", "nv"], values: [0, 31, 31, 59, 59, 90] },
      ...AXES,
      pr: { on, values: rain.with(6, -1), units: "mm", _FillValue: -2, missing_value: -1 },
      tas: { on, values: rain.map((value) => value / 10), units: "C" },
      ...variables,
    },
  );
}
