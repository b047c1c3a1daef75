// The web host. It listens on loopback only, and every path starts with a token that is new at
// each start. A cookie would not do: browsers send it to every port of the same host.
import { randomBytes, timingSafeEqual } from "node:crypto";
import fs from "node:fs";
import http from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import type { Reply } from "../../app/contract/api.ts";
import { Refusal, toFailure } from "../../app/common/errors.ts";
import type { Host } from "../../app/engine/host/host.ts";
import { handleRequest } from "../../app/engine/host/requests.ts";
import { explainSystemError } from "../../app/engine/system-errors.ts";

/** Any port is taken, because an SSH tunnel may bring the server to another one. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/;

function objection({ headers, url = "" }: http.IncomingMessage, token: string): string | undefined {
  if (!LOOPBACK_HOST.test(headers.host ?? "")) return "Thalweg answers only on localhost.";
  if (headers.origin !== undefined && headers.origin !== `http://${headers.host}`) {
    return "Thalweg does not answer other sites.";
  }
  const [given, wanted] = [Buffer.from(url.split(/[/?]/)[1] ?? ""), Buffer.from(token)];
  if (given.length === wanted.length && timingSafeEqual(given, wanted)) return undefined;
  return "This address lacks the token. Open the whole address that Thalweg printed when it started.";
}

function sendReply(response: http.ServerResponse, reply: Reply): void {
  response.writeHead(200, { "Content-Type": "application/json" }).end(JSON.stringify(reply));
}

function streamEvents(host: Host, response: http.ServerResponse, tab?: string): void {
  response.writeHead(200, { "Content-Type": "text/event-stream", "Cache-Control": "no-store" });
  response.write("retry: 1000\n\n");
  response.on(
    "close",
    host.listen((event) => response.write(`data: ${JSON.stringify(event)}\n\n`), tab),
  );
}

/** A browser tells no path for a dropped file, so its content is sent and kept with the project. */
async function receiveFile(request: http.IncomingMessage, query: URLSearchParams): Promise<string> {
  const file = path.join(query.get("folder") ?? "", path.basename(query.get("name") ?? ""));
  const target = await fs.promises.open(file, "wx");
  try {
    await pipeline(request, target.createWriteStream());
    return file;
  } catch (error) {
    await fs.promises.rm(file, { force: true });
    throw error;
  }
}

async function answer(
  host: Host,
  request: http.IncomingMessage,
  response: http.ServerResponse,
): Promise<void> {
  const url = new URL(request.url!, "http://localhost");
  const [, token, ...parts] = url.pathname.split("/");
  const route = parts.join("/");
  const posted = request.method === "POST";
  if (parts.length === 0) return void response.writeHead(308, { Location: `/${token}/` }).end();
  if (route === "events")
    return streamEvents(host, response, url.searchParams.get("tab") ?? undefined);
  if (route === "upload" && posted)
    return sendReply(response, { value: await receiveFile(request, url.searchParams) });

  const gone = new AbortController();
  response.on("close", () => gone.abort());
  const body = posted ? await buffer(request) : undefined;
  if (route.startsWith("call/") && body) {
    const args: unknown = JSON.parse(body.toString());
    return sendReply(response, await host.call(route.slice("call/".length), args, gone.signal));
  }
  const asked = new Request(url, { method: posted ? "POST" : "GET", body, signal: gone.signal });
  const given = await handleRequest(host, route, asked);
  response.writeHead(given.status, Object.fromEntries(given.headers));
  response.end(Buffer.from(await given.arrayBuffer()));
}

export async function startWebHost(
  host: Host,
  port: number,
): Promise<{ address: string; close(): void }> {
  const token = randomBytes(24).toString("hex");
  const server = http.createServer({ requestTimeout: 0 }, (request, response) => {
    const refusal = objection(request, token);
    if (refusal) return void response.writeHead(403, { "Content-Type": "text/plain" }).end(refusal);
    answer(host, request, response).catch((error: unknown) => {
      if (!response.headersSent)
        sendReply(response, { failure: toFailure(explainSystemError(error)) });
    });
  });
  await new Promise<void>((resolve, reject) => {
    server.once("error", ({ code }: NodeJS.ErrnoException) =>
      reject(
        new Refusal(
          `Port ${port} cannot be used (${code}). Choose another, or --port 0 for a free one.`,
        ),
      ),
    );
    server.listen(port, "127.0.0.1", resolve);
  });
  return {
    address: `http://127.0.0.1:${(server.address() as AddressInfo).port}/${token}/`,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
