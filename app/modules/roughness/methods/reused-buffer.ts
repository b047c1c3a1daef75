/** One buffer for batch after batch, since allocating a new one each time is slow. */
export class ReusedBuffer {
  private held = new Float64Array();

  /** The returned buffer is not cleared, and is valid until the next call. */
  take(length: number): Float64Array {
    if (length > this.held.length) {
      this.held = new Float64Array(this.held.length > 0 ? Math.ceil(1.5 * length) : length);
    }
    return this.held.subarray(0, length);
  }
}
