// For the hosts, which do not import app/io.
export { decodeText } from "../io/text/decode.ts";
