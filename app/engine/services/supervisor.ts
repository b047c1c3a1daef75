// Keeps one service's process: started on demand, and again after it has died.
import os from "node:os";
import { Cancelled, fromFailure } from "../../common/errors.ts";
import type { Failure } from "../../contract/api.ts";
import { sweepTemporaryFolders } from "../../project/temporary-folders.ts";
import { startEngineProcess, type EngineProcess } from "../installation.ts";

export interface ServiceQuestion {
  id: number;
  method: string;
  args: unknown;
}

export type ServiceAnswer = { id: number } & (
  | { progress: [fraction: number, message: string] }
  | { value: unknown }
  | { bulk: { type: string; base64: string } }
  | { failure: Failure }
);

export interface AskOptions {
  signal?: AbortSignal;
  onProgress?(fraction: number, message: string): void;
}

interface Call extends ServiceQuestion, AskOptions {
  resolve(value: unknown): void;
  reject(error: Error): void;
}

/** The rest wait here, where those that the window no longer wants can be dropped. */
const MAX_SENT = 4;

export class ServiceSupervisor {
  private process?: EngineProcess;
  private readonly sent = new Map<number, Call>();
  private waiting: Call[] = [];
  private nextId = 0;

  constructor(private readonly name: string) {}

  call<Answer = unknown>(
    method: string,
    args: unknown,
    signal?: AbortSignal,
    onProgress?: AskOptions["onProgress"],
  ): Promise<Answer> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ id: this.nextId++, method, args, signal, onProgress, resolve, reject });
      this.sendWaiting();
    });
  }

  start(): EngineProcess {
    if (this.process) return this.process;
    const started = (this.process = startEngineProcess("service", [this.name]));
    started.child.on("message", (answer: ServiceAnswer) => this.receive(answer));
    void started.ended.then((why) => {
      this.process = undefined;
      // A service that was killed, or that held its files open on Windows, has left its folder.
      sweepTemporaryFolders(os.tmpdir());
      const error = new Error(
        `Thalweg's ${this.name} process stopped, and will start again. ${why}`,
      );
      for (const call of this.sent.values()) call.reject(error);
      this.sent.clear();
      this.sendWaiting();
    });
    return started;
  }

  private sendWaiting(): void {
    while (this.sent.size < MAX_SENT && this.waiting.length > 0) {
      const call = this.waiting.shift()!;
      if (call.signal?.aborted) {
        call.reject(new Cancelled());
        continue;
      }
      const { id, method, args } = call;
      this.sent.set(id, call);
      this.start().child.send({ id, method, args }, () => {});
    }
  }

  private receive(answer: ServiceAnswer): void {
    const call = this.sent.get(answer.id);
    if ("progress" in answer) return call?.onProgress?.(...answer.progress);
    this.sent.delete(answer.id);
    if ("failure" in answer) call?.reject(fromFailure(answer.failure));
    else if ("bulk" in answer) {
      call?.resolve({ type: answer.bulk.type, bytes: Buffer.from(answer.bulk.base64, "base64") });
    } else call?.resolve(answer.value);
    this.sendWaiting();
  }

  dispose(): void {
    for (const call of this.waiting.splice(0)) call.reject(new Cancelled());
    const child = this.process?.child;
    if (this.sent.size > 0) child?.kill("SIGKILL");
    else if (child?.connected) child.disconnect();
  }
}

/** Asks one question of a service whose process is not worth keeping. Aborting ends that process. */
export async function askOnce<Answer>(
  name: string,
  method: string,
  args: unknown,
  { signal, onProgress }: AskOptions = {},
): Promise<Answer> {
  const service = new ServiceSupervisor(name);
  const end = () => service.dispose();
  signal?.addEventListener("abort", end);
  try {
    return await service.call<Answer>(method, args, signal, onProgress);
  } catch (error) {
    throw signal?.aborted ? new Cancelled() : error;
  } finally {
    signal?.removeEventListener("abort", end);
    end();
  }
}
