/** A stored value with all the digits that mean something, and no noise from its binary form. */
export function exactly(value: number): string {
  if (Number.isSafeInteger(value)) return String(value);
  // A number such as 5200000.5 fits single precision by chance, and all its digits are meant.
  const isSingle = Math.fround(value) === value && String(value).length > 12;
  return String(Number(value.toPrecision(isSingle ? 7 : 12)));
}
