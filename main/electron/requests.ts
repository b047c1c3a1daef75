// What the desktop host does with the window's requests. Nothing here needs Electron itself.
import { LRUCache } from "lru-cache";
import type { Host } from "../../app/engine/host/host.ts";
import { handleRequest } from "../../app/engine/host/requests.ts";

export const SCHEME = "thalweg";
export const ADDRESS = `${SCHEME}://app/`;

export type WindowRequests = ReturnType<typeof windowRequests>;

/**
 * Electron tells neither a channel nor a protocol handler that a request was aborted, so the window
 * names it by an id. Otherwise every tile that was panned past would still be read.
 */
export function windowRequests(host: Host) {
  // Either the request or its abandonment may come first, and the other may never come.
  const controllers = new LRUCache<string, AbortController>({
    max: 4096,
    memoMethod: () => new AbortController(),
  });
  const signalOf = (id?: string | null) => (id ? controllers.memo(id).signal : undefined);
  return {
    call: (method: string, args: unknown, id?: string) => host.call(method, args, signalOf(id)),
    abandon: (id: string) => controllers.memo(id).abort(),
    fetch: (request: Request) => {
      const { pathname, searchParams } = new URL(request.url);
      return handleRequest(host, pathname.slice(1), request, signalOf(searchParams.get("id")));
    },
  };
}

/**
 * OpenStreetMap's tile policy asks for a Referer and a User-Agent that names the application.
 * Chromium sends no Referer from a scheme such as ours.
 */
export function basemapHeaders(
  headers: Record<string, string>,
  version: string,
): Record<string, string> {
  const given = Object.fromEntries(new Headers(headers));
  return { ...given, referer: ADDRESS, "user-agent": `Thalweg/${version}` };
}
