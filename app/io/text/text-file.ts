import fs from "node:fs";

const BUFFERED_CHARACTERS = 2 ** 16;

/** A UTF-8 file that is written piece by piece. */
export class TextFile {
  private readonly file: number;
  private pending = "";

  constructor(path: string) {
    this.file = fs.openSync(path, "w");
  }

  write(text: string): void {
    this.pending += text;
    if (this.pending.length > BUFFERED_CHARACTERS) this.flush();
  }

  close(): void {
    this.flush();
    fs.closeSync(this.file);
  }

  private flush(): void {
    fs.writeFileSync(this.file, this.pending);
    this.pending = "";
  }
}
