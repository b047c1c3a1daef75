// Nanosurf's .nid: an INI header, and then a block of samples for each channel.
import { unknownChannel, type InstrumentFile, type Reading } from "./instrument-file.ts";
import { isLength, normalUnit, unitFactor } from "./units.ts";

type Section = Map<string, string>;

const USUAL_CHANNEL = "Z-Axis / Scan forward";

function sectionsOf(header: string): Map<string, Section> {
  const sections = new Map<string, Section>();
  let section: Section = new Map();
  for (const line of header.split(/[\r\n]+/)) {
    const equals = line.indexOf("=");
    if (line.startsWith("[")) sections.set(line.trim().slice(1, -1), (section = new Map()));
    else if (equals > 0) section.set(line.slice(0, equals).trim(), line.slice(equals + 1).trim());
  }
  return sections;
}

/** In the order of their blocks: by group, and then by their place in it. */
function channelsOf(file: InstrumentFile) {
  const headerEnd = file.bytes.indexOf("#!");
  if (headerEnd < 0) file.refuse("is truncated: its header does not end");
  const sections = sectionsOf(file.bytes.toString("utf8", 0, headerEnd));
  const index: Section = sections.get("DataSet") ?? new Map();
  const listed = [...index].flatMap(([key, title]) => {
    const [, group, place] = (/^Gr(\d+)-Ch(\d+)$/.exec(key) ?? []).map(Number);
    const counted =
      group < Number(index.get("GroupCount")) && place < Number(index.get(`Gr${group}-Count`));
    return counted ? [{ group, place, title }] : [];
  });
  let offset = headerEnd + 2;
  return listed
    .sort((a, b) => a.group - b.group || a.place - b.place)
    .map(({ title }) => {
      const keys = sections.get(title) ?? file.refuse(`is damaged: it lacks the section ${title}`);
      const [columns, rows, bits] = ["Points", "Lines", "SaveBits"].map((k) => Number(keys.get(k)));
      const name = `${keys.get("Dim2Name")} / ${keys.get("Frame")}`;
      const start = offset;
      offset += (columns * rows * bits) / 8;
      return { name, keys, columns, rows, bits, offset: start };
    });
}

export function readNid(file: InstrumentFile, wanted?: string): Reading {
  const channels = channelsOf(file);
  if (channels.length === 0) file.refuse("holds no channel");
  const names = channels.map(({ name }) => name);
  const named = (name: string) => channels.find((c) => c.name.toLowerCase() === name.toLowerCase());
  const channel = wanted
    ? named(wanted)
    : (named(USUAL_CHANNEL) ?? channels.find(({ keys }) => keys.get("Dim2Unit") === "m"));
  if (!channel) throw unknownChannel(file.name, wanted ?? USUAL_CHANNEL, names);

  const { keys, columns, rows, bits, offset } = channel;
  if (bits !== 16 && bits !== 32) file.refuse(`has ${bits} bits a sample, where 16 or 32 are read`);
  const axis = (k: number, lengthUnit: string) => {
    const stored = normalUnit(keys.get(`Dim${k}Unit`) ?? "");
    const unit = isLength(stored) ? lengthUnit : stored;
    const factor = unitFactor(stored, unit, `An axis of ${file.name}`);
    const [min, range] = ["Min", "Range"].map((key) => factor * Number(keys.get(`Dim${k}${key}`)));
    return { min, range, unit };
  };
  const [x, y, z] = [axis(0, "um"), axis(1, "um"), axis(2, "nm")];
  if (x.unit !== y.unit) file.refuse(`holds no map in ${channel.name}: its axes differ in unit`);
  const values = file.samples({ offset, columns, rows, type: `int${bits}`, littleEndian: true });
  const levels = 2 ** bits;
  for (let i = 0; i < values.length; i++) values[i] = (values[i] / levels + 0.5) * z.range + z.min;

  const lattice = {
    columns,
    rows,
    x0: x.min,
    y0: y.min,
    dx: x.range / columns,
    dy: y.range / rows,
  };
  return {
    surface: { ...lattice, xyUnit: x.unit, zUnit: z.unit, values },
    channels: names.length > 1 ? names : undefined,
    header: { Channel: channel.name, "Bits a sample": bits },
  };
}
