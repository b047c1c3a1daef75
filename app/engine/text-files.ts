// For the hosts, which do not import app/io.
export { requirePath } from "../io/system/files.ts";
export { decodeText } from "../io/text/decode.ts";
