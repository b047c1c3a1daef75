// An object of JSON data and typed arrays as one run of bytes, for answers that are too large for JSON.

const ARRAYS = { Float32Array, Float64Array, Uint32Array };
type Kind = keyof typeof ARRAYS;
type Entry = [name: string, kind: Kind, length: number];

const aligned = (bytes: number) => 8 * Math.ceil(bytes / 8);
const kindOf = (value: unknown) =>
  (Object.keys(ARRAYS) as Kind[]).find((kind) => value instanceof ARRAYS[kind]);

/** Only the object's own fields may be typed arrays. */
export function pack(value: object): Uint8Array {
  const fields = Object.entries(value);
  const arrays = fields.filter(([, each]) => kindOf(each)) as [string, Float64Array][];
  const rest = Object.fromEntries(fields.filter(([, each]) => !kindOf(each)));
  const entries = arrays.map(([name, array]): Entry => [name, kindOf(array)!, array.length]);
  const head = new TextEncoder().encode(JSON.stringify([rest, entries]));
  let at = aligned(4 + head.length);
  const bytes = new Uint8Array(
    arrays.reduce((sum, [, each]) => sum + aligned(each.byteLength), at),
  );
  new DataView(bytes.buffer).setUint32(0, head.length);
  bytes.set(head, 4);
  for (const [, { buffer, byteOffset, byteLength }] of arrays) {
    bytes.set(new Uint8Array(buffer, byteOffset, byteLength), at);
    at += aligned(byteLength);
  }
  return bytes;
}

export function unpack<Value>(buffer: ArrayBuffer): Value {
  const head = new Uint8Array(buffer, 4, new DataView(buffer).getUint32(0));
  const [value, entries] = JSON.parse(new TextDecoder().decode(head)) as [
    Record<string, unknown>,
    Entry[],
  ];
  let at = aligned(4 + head.length);
  for (const [name, kind, length] of entries) {
    const array = (value[name] = new ARRAYS[kind](buffer, at, length));
    at += aligned(array.byteLength);
  }
  return value as Value;
}

/** In single precision, if that changes no value. */
export function narrowed(values: Float64Array): Float32Array | Float64Array {
  for (let i = 0; i < values.length; i++) {
    if (Math.fround(values[i]) !== values[i] && !Number.isNaN(values[i])) return values;
  }
  return new Float32Array(values);
}
