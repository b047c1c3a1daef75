// What the checks share. It runs on Windows' Node, in a folder beside the staged engine.
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import readline from "node:readline";
import { json } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";

export const CLI = path.resolve("engine/out/node/cli.js");
export const newFolder = () => fs.mkdtempSync(path.resolve("Données "));
export const TEMP = newFolder();
const env = { ...process.env, TEMP, TMP: TEMP, THALWEG_HOME: newFolder() };

export function csv(file, rows) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, rows.map((row) => row.join()).join("\r\n"));
  return file;
}

export function thalweg(...args) {
  return spawnSync(process.execPath, [CLI, ...args], { env, encoding: "utf8" });
}

export function answerOf(...args) {
  const { status, stdout, stderr } = thalweg(...args, "--json");
  assert.equal(status, 0, stdout + stderr);
  return JSON.parse(stdout);
}

export function start(...args) {
  const child = spawn(process.execPath, [CLI, ...args], { env });
  const ended = once(child, "exit");
  return { child, kill: () => (child.kill(), ended) };
}

export async function serve() {
  const { child, kill } = start("serve", "--port", "0");
  const [address] = await once(readline.createInterface(child.stdout), "line");
  async function call(method, args = null) {
    // `fetch` cannot connect under Wine 8.
    const request = http.request(`${address}call/${method}`, { method: "POST", agent: false });
    const [response] = await once(request.end(JSON.stringify(args)), "response");
    const { value, failure } = await json(response);
    if (failure) throw new Error(failure.message);
    return value;
  }
  return { call, kill };
}

/** libuv's flag for opening a file that is shared with no other program. */
const EXCLUSIVE = 0x10000000;

export async function whileLocked(file, action) {
  const handle = fs.openSync(file, fs.constants.O_RDWR | EXCLUSIVE);
  try {
    return await action();
  } finally {
    fs.closeSync(handle);
  }
}

export function contents(folder) {
  const read = (file) => (fs.statSync(file).isFile() ? fs.readFileSync(file, "utf8") : "folder");
  return Object.fromEntries(
    fs.readdirSync(folder).map((name) => [name, read(path.join(folder, name))]),
  );
}

export async function until(isTrue) {
  for (let tries = 0; !isTrue(); tries++) {
    assert(tries < 1200, `This never came true: ${isTrue}`);
    await setTimeout(50);
  }
}
