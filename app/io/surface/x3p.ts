// X3P, the exchange format of ISO 25178-72: a zip of main.xml and the heights. Lengths are in metres.
import { Parser } from "htmlparser2";
import { plainNumber } from "../../common/numbers.ts";
import { decodeText } from "../text/decode.ts";
import { entriesOfZip } from "../zip.ts";
import { inMicrometres, InstrumentFile, type Reading, type SampleType } from "./instrument-file.ts";

const DATA_TYPES = new Map<string | undefined, SampleType>([
  ["I", "int16"],
  ["L", "int32"],
  ["F", "float32"],
  ["D", "float64"],
]);
/** It may list the heights too. */
const MAX_XML_MEGABYTES = 200;

/** The text of each element by its parent's name and its own, as in `CX/Increment`. */
function readXml(xml: string) {
  const fields = new Map<string, string>();
  const listedHeights: number[] = [];
  const open: string[] = [];
  let text = "";
  new Parser(
    {
      onopentag(name) {
        open.push(name.slice(name.indexOf(":") + 1));
        text = "";
      },
      ontext: (more) => (text += more),
      onclosetag() {
        const name = open.pop();
        if (name === "Datum") listedHeights.push(plainNumber(text.trim()));
        else if (text.trim()) fields.set(`${open.at(-1)}/${name}`, text.trim());
        text = "";
      },
    },
    { xmlMode: true },
  ).end(xml);
  return { fields, listedHeights };
}

export function readX3p(file: InstrumentFile): Reading {
  const entries = entriesOfZip(file.bytes, file.name);
  // Some writers put all of it into a folder.
  const part = (name: string) =>
    entries.find((entry) => `/${entry.name}`.replaceAll("\\", "/").endsWith(`/${name}`)) ??
    file.refuse(`lacks its part ${name}`);
  const main = part("main.xml");
  if (main.size > MAX_XML_MEGABYTES * 2 ** 20) {
    file.refuse(`has a main.xml of over ${MAX_XML_MEGABYTES} MB, which is the limit`);
  }
  const { fields, listedHeights } = readXml(decodeText(main.read(), file));
  const number = (key: string, absent = NaN) => {
    const value = fields.has(key) ? plainNumber(fields.get(key)) : absent;
    return Number.isNaN(value) ? file.refuse(`gives no number for ${key}`) : value;
  };
  const isListOfPoints =
    fields.get("Record1/FeatureType") === "PCL" ||
    ["CX", "CY"].some((axis) => fields.get(`${axis}/AxisType`) === "A");
  if (isListOfPoints) file.refuse("lists points with their own x and y, and no regular grid");
  const [columns, rows] = [number("MatrixDimension/SizeX"), number("MatrixDimension/SizeY")];
  file.requireSize(columns, rows);

  function storedHeights(): Float64Array {
    const link = fields.get("DataLink/PointDataLink");
    if (link) {
      const type = DATA_TYPES.get(fields.get("CZ/DataType")) ?? file.refuse("names no data type");
      const data = new InstrumentFile(file.name, part(link).read());
      return data.samples({ offset: 0, columns, rows, type, littleEndian: true });
    }
    if (listedHeights.length < columns * rows) {
      file.refuse(`lists ${listedHeights.length} heights, and states ${columns} × ${rows}`);
    }
    return Float64Array.from(listedHeights.slice(0, columns * rows));
  }

  const values = storedHeights();
  const validLink = fields.get("DataLink/ValidPointsLink");
  const validBits = validLink ? part(validLink).read() : undefined;
  if (validBits && 8 * validBits.length < values.length)
    file.refuse(`has too short a ${validLink}`);
  // With an increment of 0 the heights are stored as they are.
  const zScale = inMicrometres(number("CZ/Increment", 1) || 1);
  const [x0, y0, z0] = ["CX", "CY", "CZ"].map((axis) => inMicrometres(number(`${axis}/Offset`, 0)));
  for (let i = 0; i < values.length; i++) {
    const isValid = !validBits || (validBits[i >> 3] >> (i & 7)) & 1;
    values[i] = isValid ? values[i] * zScale + z0 : NaN;
  }
  const dx = inMicrometres(number("CX/Increment"));
  const dy = rows === 1 ? dx : inMicrometres(number("CY/Increment"));
  const layers = number("MatrixDimension/SizeZ", 1);
  const instrument = ["Manufacturer", "Model"].flatMap(
    (key) => fields.get(`Instrument/${key}`) ?? [],
  );
  return {
    surface: { columns, rows, x0, y0, dx, dy, xyUnit: "um", zUnit: "um", values },
    header: instrument.length > 0 ? { Instrument: instrument.join(" ") } : undefined,
    warning: layers > 1 ? `${file.name} holds ${layers} layers. The first was read.` : undefined,
  };
}
