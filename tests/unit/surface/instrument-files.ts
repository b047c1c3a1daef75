// Small files of each instrument's format, written from its description. Each holds the heights
// 10 20 30 40 in its bottom row and 50 60 70 80 above, of which some formats leave the 60 out.
const BOTTOM_UP = [10, 20, 30, 40, 50, 60, 70, 80];
const TOP_DOWN = [50, 60, 70, 80, 10, 20, 30, 40];

/** `fields` are the name of a Buffer's method after "write", an offset, and values in a row. */
function packed(length, fields) {
  const bytes = Buffer.alloc(length);
  for (const [type, offset, ...values] of fields) {
    if (type === "text") bytes.write(values[0], offset, "latin1");
    else values.reduce((at, value) => bytes[`write${type}`](value, at), offset);
  }
  return bytes;
}

const lines = (...all) => Buffer.from(`${all.join("\r\n")}\r\n`);
const without60 = (values, code) => values.map((value) => (value === 60 ? code : value));

const sur = packed(512 + 5 + 16, [
  ["text", 0, "DIGITAL SURF"],
  ["Int16LE", 14, 1, 1, 2],
  ["Int16LE", 86, 1],
  ["Int16LE", 98, 16],
  ["Int32LE", 100, 10, 80, 4, 2, 8],
  ["FloatLE", 120, 0.09, 200, 1],
  ["text", 180, ["mm", "µm", "nm", "mm", "mm", "µm"].map((unit) => unit.padEnd(16)).join("")],
  ["UInt16LE", 334, 3, 2],
  ["FloatLE", 466, 7, 8, 0.01],
  ["Int16LE", 517, ...without60(BOTTOM_UP, 8)],
]);

const zygoBinary = packed(834 + 4 + 32, [
  ["text", 0, "\x88\x1b\x03\x6f"],
  ["Int16BE", 4, 1],
  ["Int32BE", 6, 834],
  ["Int16BE", 48, 0, 0, 2, 1, 1],
  ["Int32BE", 60, 4],
  ["Int16BE", 64, 3, 1, 4, 2],
  ["FloatBE", 164, 0.5, 4.096e-6, 0, 2, 0, 0.0002],
  ["Int16BE", 234, 10, 8],
  ["UInt16BE", 834, 7, 65535],
  ["Int32BE", 838, ...without60(TOP_DOWN, 2147483640)],
]);

const zygoText = lines(
  ...["Zygo ASCII Data File - Format 2", "1", "0 0 2 1 1 255", "3 1 4 2", '""', '""', '""'],
  ...["0 0.5 4.096e-6 0 2 0 0.0002 0", "10 8", "0", "0 0", "0", "0", "0", "#", "7 65535", "#"],
  ...[without60(TOP_DOWN, 2147483640).join(" "), "#"],
);

const nidChannel = (title, name, unit) => [
  ...[`[${title}]`, "Points=4", "Lines=2", "SaveBits=16", "Frame=Scan forward", `Dim2Name=${name}`],
  ...["Dim0Min=1e-6", "Dim0Range=2e-6", "Dim0Unit=m", "Dim1Min=0", "Dim1Range=4e-6", "Dim1Unit=m"],
  ...["Dim2Min=-32768e-9", "Dim2Range=65536e-9", `Dim2Unit=${unit}`],
];
const nid = Buffer.concat([
  lines(
    ...["[DataSet]", "GroupCount=1", "Gr0-Count=3", "Gr0-Ch0=A", "Gr0-Ch2=B"],
    ...[...nidChannel("A", "Deflection", "V"), ...nidChannel("B", "Z-Axis", "m")],
  ),
  packed(34, [
    ["text", 0, "#!"],
    ["Int16LE", 18, ...BOTTOM_UP],
  ]),
]);

const cards = Object.entries({
  ...{
    SIMPLE: "T",
    BITPIX: 16,
    NAXIS: 2,
    NAXIS1: 4,
    NAXIS2: 2,
    BZERO: 10,
    BSCALE: "1D1 / tens",
    BLANK: 5,
  },
  ...{ CDELT1: 0.5, CRPIX1: 3, CRVAL1: 7, CUNIT1: "'mm'", BUNIT: "'nm      '" },
}).map(([key, value]) => `${key.padEnd(8)}= ${value}`.padEnd(80));
const fits = packed(2880 + 16, [
  ["text", 0, `${cards.join("")}END`.padEnd(2880)],
  ["Int16BE", 2880, 0, 1, 2, 3, 4, 5, 6, 7],
]);

const found = (xyUnit, zUnit, x0, y0, dx, dy, gap = NaN) => ({
  lattice: { xyUnit, zUnit, numbers: [4, 2, x0, y0, dx, dy] },
  heights: without60(BOTTOM_UP, gap),
});

/** By format: the bytes, and what a reader should find in them. */
export const INSTRUMENT_FILES = {
  sur: { bytes: sur, ...found("mm", "nm", 0, 0, 0.09, 0.2) },
  "zygo-dat": { bytes: zygoBinary, ...found("mm", "nm", 0.6, 1, 0.2, 0.2) },
  "zygo-asc": { bytes: zygoText, ...found("mm", "nm", 0.6, 1, 0.2, 0.2) },
  nid: { bytes: nid, ...found("um", "nm", 1, 0, 0.5, 2, 60) },
  fits: { bytes: fits, ...found("mm", "nm", 6, 0, 0.5, 1) },
  "gwyddion-text": {
    bytes: lines(
      "# Kanal: Z",
      "# Breite: 2,0 µm",
      "# Höhe: 500 nm",
      "# Einheit: m",
      "50\t60\t70\t80",
      "10\t20\t30\t40",
    ),
    ...found("um", "m", 0, 0, 0.5, 0.25, 60),
  },
  "4d-csv": {
    bytes: lines("xpix: 0.1 mm", "aspect: 2", "wavelength: 10 nm", "1,2,3,4", "5,NaN,7,8"),
    ...found("mm", "nm", 0, 0, 0.2, 0.1),
  },
  xyz: {
    bytes: lines("x,y,z", "7,3,80", "1,2,10", "3,2,20", "5,2,30", "7,2,40", "1,3,50", "5,3,70"),
    ...found("px", "", 1, 2, 2, 1),
  },
  "matrix-axes": {
    bytes: lines("nan 7 5 3 1", "3 80 70 nan 50", "2 40 30 20 10"),
    ...found("px", "", 1, 2, 2, 1),
  },
  matrix: { bytes: lines("10 20 30 40", "50 nan 70 80"), ...found("px", "", 0, 0, 1, 1) },
};
