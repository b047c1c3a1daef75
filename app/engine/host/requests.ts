// The `Request -> Response` handler that both hosts mount: the window's files, and bulk data.
import fs from "node:fs";
import path from "node:path";
import type { Bulk } from "../../contract/services/bulk.ts";
import { toFailure } from "../../common/errors.ts";
import { isWithin } from "../../common/paths.ts";
import { builtFile } from "../installation.ts";
import type { Host } from "./host.ts";

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".woff2": "font/woff2",
};

/** Pictures from other hosts are for the basemap, which the user has to switch on. */
const CONTENT_SECURITY_POLICY = [
  "default-src 'self'",
  "img-src 'self' data: blob: https: http:",
  "style-src 'self' 'unsafe-inline'",
  "worker-src 'self' blob:",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join("; ");

function respond(bytes: Uint8Array | string, type: string, status = 200): Response {
  const headers = {
    "Content-Type": type,
    "Content-Security-Policy": CONTENT_SECURITY_POLICY,
    "X-Content-Type-Options": "nosniff",
    // OpenStreetMap's tile policy asks for a Referer. The origin leaves out the path, with its token.
    "Referrer-Policy": "strict-origin",
    "Cache-Control": "no-store",
  };
  return new Response(bytes, { status, headers });
}

async function windowFile(route: string): Promise<Response> {
  // The samples' pictures are built with the samples, and not with the window.
  const folder = /^samples\/[\w-]+\.svg$/.test(route) ? builtFile() : builtFile("renderer");
  const file = path.join(folder, route || "index.html");
  const bytes = isWithin(file, folder) && (await fs.promises.readFile(file).catch(() => undefined));
  if (!bytes) return respond("Not found.", "text/plain", 404);
  return respond(bytes, TYPES[path.extname(file)] ?? "application/octet-stream");
}

/** `route` is the request's path below the place where the host mounted this, with no first slash. */
export async function handleRequest(
  host: Host,
  route: string,
  request: Request,
  signal = request.signal,
): Promise<Response> {
  if (!route.startsWith("bulk/")) return windowFile(route);
  try {
    const method = route.slice("bulk/".length);
    if (method.startsWith("host.")) throw new Error("The host's own methods give no bulk data.");
    const { type, bytes } = (await host.invoke(method, await request.json(), signal)) as Bulk;
    return respond(bytes, type);
  } catch (error) {
    return respond(JSON.stringify(toFailure(error)), "application/json", 422);
  }
}
