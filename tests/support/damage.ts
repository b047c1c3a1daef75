import fc from "fast-check";

/** Versions of a file's content that are cut short, or have some bytes changed, or both. */
export function damaged(content) {
  const bytes = Buffer.from(content);
  const place = fc.nat(bytes.length - 1);
  return fc
    .tuple(fc.option(place, { freq: 2 }), fc.array(fc.tuple(place, fc.nat(255)), { maxLength: 4 }))
    .map(([length, changes]) => {
      const copy = Buffer.from(bytes);
      for (const [at, value] of changes) copy[at] = value;
      return copy.subarray(0, length ?? copy.length);
    });
}

/** Fails unless reading succeeds, or is refused with a message that names the file. */
export function readsOrRefuses(name, read) {
  try {
    read();
  } catch (error) {
    if (error.name !== "Refusal" || !error.message.includes(name)) throw error;
  }
}
