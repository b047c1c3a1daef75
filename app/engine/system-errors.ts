import { fileInUse, messageOf, Refusal } from "../common/errors.ts";

/** Puts the system's complaints about disks and memory into words that say what to do. */
export function explainSystemError(error: unknown, place?: string): unknown {
  if (error instanceof Refusal && !/No space left/i.test(error.message)) return error;
  const { code = "", path } = (error ?? {}) as NodeJS.ErrnoException;
  const text = `${code} ${messageOf(error)}`;
  const where = place ?? path ?? "the results";
  if (
    /ENOSPC|EDQUOT|EFBIG|No space left|disk is full|File too large|TIFFAppendToStrip/i.test(text)
  ) {
    return new Error(
      `The disk is full, so ${where} could not be written. Free some space, or choose another disk.`,
    );
  }
  if (code === "EBUSY") return fileInUse(path);
  if (/^(EACCES|EPERM|EROFS)/.test(code)) {
    return new Refusal(
      `Thalweg has no permission for ${where}: it is read-only, or not yours. Choose another folder.`,
    );
  }
  if (/Array buffer allocation failed|Invalid typed array length|bad_alloc/.test(text)) {
    return new Error(
      "There is not enough memory for this run. Try a smaller area or larger cells.",
    );
  }
  return error;
}
