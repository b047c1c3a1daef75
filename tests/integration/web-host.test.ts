import http from "node:http";
import { afterAll, beforeAll, expect, test } from "vitest";
import { thalweg } from "../support/command.ts";
import { serve } from "../support/serve.ts";

let server;
beforeAll(async () => {
  server = await serve();
});
afterAll(() => server.stop());

function statusOf(route, headers = {}, { token = true } = {}) {
  const { port, pathname } = new URL(server.address);
  return new Promise((resolve, reject) => {
    const options = { host: "127.0.0.1", port, path: (token ? pathname : "/") + route, headers };
    http.get(options, (response) => resolve(response.resume().statusCode)).on("error", reject);
  });
}

test("the first line is an address on loopback, which serves the window under a strict policy", async () => {
  expect(server.address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\w{48}\/$/);
  const response = await fetch(server.address);
  expect(await response.text()).toContain("<title>Thalweg</title>");
  expect(response.headers.get("content-security-policy")).toMatch(/^default-src 'self'/);
});

test("a request with no token, or a foreign Origin or Host, is refused", async () => {
  expect(await statusOf("", {}, { token: false })).toBe(403);
  expect(await statusOf(`${"0".repeat(48)}/`, {}, { token: false })).toBe(403);
  expect(await statusOf("", { Origin: "http://other.example" })).toBe(403);
  expect(await statusOf("", { Origin: "null" })).toBe(403);
  expect(await statusOf("", { Host: "other.example" })).toBe(403);
});

test("a tunnel may bring it to another port", async () => {
  expect(await statusOf("", { Host: "localhost:9", Origin: "http://localhost:9" })).toBe(200);
});

test("only the window's own files are served", async () => {
  expect(await statusOf("..%2Fnode%2Fmanifest.json")).toBe(404);
  expect(await statusOf("../node/manifest.json")).toBe(404);
});

test("each start has a new token, and a port in use is refused", async () => {
  const second = await serve();
  await second.stop();
  expect(new URL(second.address).pathname).not.toBe(new URL(server.address).pathname);
  const { code, stderr } = await thalweg(["serve", "--port", new URL(server.address).port]);
  expect([code, stderr]).toEqual([2, expect.stringMatching(/Port \d+ cannot be used/)]);
});
