// The window's one way to its host: over IPC under Electron, and over HTTP in a browser.
import type {
  DesktopBridge,
  HostEvent,
  Remote,
  Reply,
  Services,
  Failure,
} from "../../app/contract/api.ts";
import type { Bulk } from "../../app/contract/services/bulk.ts";
import { Cancelled, fromFailure } from "../../app/common/errors.ts";

/** Present under Electron only. */
export const desktop = (window as { thalweg?: DesktopBridge }).thalweg;

/** Tells the host which unsaved work is still open in a browser. */
export const tab = crypto.randomUUID();

export async function post(
  address: string,
  body: BodyInit,
  signal?: AbortSignal,
): Promise<Response> {
  try {
    return await fetch(address, { method: "POST", body, signal });
  } catch {
    if (signal?.aborted) throw new Cancelled();
    throw new Error(
      "Thalweg's engine does not answer. If it was stopped, start it again: unsaved work will be offered.",
    );
  }
}

export function unwrap<Value>(reply: Reply): Value {
  if ("failure" in reply) throw fromFailure(reply.failure);
  return reply.value as Value;
}

/** Gives a request an id, by which the desktop host hears that its signal was aborted. */
async function abandonable<Answer>(
  signal: AbortSignal | undefined,
  send: (id?: string) => Promise<Answer>,
): Promise<Answer> {
  if (signal?.aborted) throw new Cancelled();
  if (!desktop || !signal) return send();
  const id = crypto.randomUUID();
  const abandon = () => desktop.abandon(id);
  signal.addEventListener("abort", abandon);
  try {
    return await send(id);
  } finally {
    signal.removeEventListener("abort", abandon);
  }
}

async function call(method: string, args: unknown, signal?: AbortSignal): Promise<unknown> {
  // As JSON on both paths, which also strips Vue's proxies.
  const json = JSON.stringify(args ?? null);
  const reply = desktop
    ? await abandonable(signal, (id) => desktop.call(method, JSON.parse(json), id))
    : await (await post(`call/${method}`, json, signal)).json();
  if (signal?.aborted) throw new Cancelled();
  return unwrap(reply as Reply);
}

async function callForBytes(
  method: string,
  args: unknown,
  signal?: AbortSignal,
): Promise<ArrayBuffer> {
  const response = await abandonable(signal, (id) =>
    post(`bulk/${method}${id ? `?id=${id}` : ""}`, JSON.stringify(args), signal),
  );
  if (!response.ok) throw fromFailure((await response.json()) as Failure);
  return response.arrayBuffer();
}

function services<Api extends object>(send: typeof call): Api {
  const service = (name: string) =>
    new Proxy({}, { get: (_, method: string) => send.bind(null, `${name}.${method}`) });
  return new Proxy({} as Api, { get: (_, name: string) => service(name) });
}

type BulkMethods<Service> = {
  [
    Method in keyof Service as Service[Method] extends (args: never) => Bulk ? Method : never
  ]: Service[Method] extends (args: infer Args) => Bulk
    ? (args: Args, signal?: AbortSignal) => Promise<ArrayBuffer>
    : never;
};

/** `await api.map.describe({ source })`. A call whose signal is aborted rejects with `Cancelled`. */
export const api = services<{ [Name in keyof Services]: Remote<Services[Name]> }>(call);

/** The same, for the methods that give `Bulk`. */
export const bulk =
  services<{ [Name in keyof Services]: BulkMethods<Services[Name]> }>(callForBytes);

const listeners = new Set<(event: HostEvent) => void>();
const dispatch = (event: HostEvent) => listeners.forEach((listener) => listener(event));
if (desktop) desktop.onEvent(dispatch);
else
  new EventSource(`events?tab=${tab}`).onmessage = ({ data }) =>
    dispatch(JSON.parse(data as string) as HostEvent);

/** Gives the function that stops listening. */
export function onHostEvent<Type extends HostEvent["type"]>(
  type: Type,
  listener: (event: Extract<HostEvent, { type: Type }>) => void,
): () => void {
  const filtered = (event: HostEvent) =>
    event.type === type && listener(event as Extract<HostEvent, { type: Type }>);
  listeners.add(filtered);
  return () => listeners.delete(filtered);
}
