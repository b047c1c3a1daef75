/** Bytes, which the window fetches by address and not through a call. */
export interface Bulk {
  type: string;
  bytes: Uint8Array;
}
