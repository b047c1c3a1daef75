/** Working space that one batch after another uses, since fresh memory is slow to come by. */
export class Room {
  private held = new Float64Array();

  /** What it gives holds old numbers, and is good until the next call. */
  take(length: number): Float64Array {
    if (length > this.held.length) {
      this.held = new Float64Array(this.held.length > 0 ? Math.ceil(1.5 * length) : length);
    }
    return this.held.subarray(0, length);
  }
}
