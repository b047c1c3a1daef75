// A real Slurm of one node, on loopback, with its own key, ports and folder.
import { spawn, spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { vi } from "vitest";
import { PATIENTLY } from "./command.ts";
import { scratchFolder } from "./files.ts";

export const canStartSlurm =
  process.getuid?.() === 0 &&
  fs.existsSync("/usr/sbin/slurmctld") &&
  spawnSync("unshare", ["--uts", "true"]).status === 0;

async function freePort() {
  const server = net.createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

export async function startSlurm({ maxArraySize }) {
  const folder = scratchFolder();
  const inFolder = (name) => path.join(folder, name);
  fs.writeFileSync(inFolder("munge.key"), randomBytes(64), { mode: 0o600 });
  fs.writeFileSync(
    inFolder("slurm.conf"),
    `ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=${await freePort()}
SlurmdPort=${await freePort()}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=${inFolder("munge.socket")}
SlurmUser=root
StateSaveLocation=${inFolder("state")}
SlurmdSpoolDir=${inFolder("spool")}
SlurmctldPidFile=${inFolder("slurmctld.pid")}
SlurmdPidFile=${inFolder("slurmd.pid")}
SlurmctldLogFile=${inFolder("slurmctld.log")}
SlurmdLogFile=${inFolder("slurmd.log")}
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
MaxArraySize=${maxArraySize}
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000
PartitionName=main Nodes=localhost Default=YES
PartitionName=survey Nodes=localhost
`,
  );
  const env = { SLURM_CONF: inFolder("slurm.conf") };
  const options = { env: { ...process.env, ...env }, encoding: "utf8" };
  // The daemons listen on the address of the machine's name, so they are given the name localhost.
  const start = (...command) =>
    spawn("unshare", ["--uts", "sh", "-c", 'hostname localhost && exec "$@"', "sh", ...command], {
      ...options,
      stdio: "ignore",
    });
  const munge = [
    "socket=munge.socket",
    "key-file=munge.key",
    "pid-file=munge.pid",
    "seed-file=munge.seed",
  ];
  const daemons = [
    start(
      "/usr/sbin/munged",
      "--foreground",
      "--force",
      ...munge.map((flag) => `--${flag.replace("=", `=${folder}/`)}`),
    ),
  ];
  await vi.waitUntil(() => fs.existsSync(inFolder("munge.socket")), PATIENTLY);
  daemons.push(start("/usr/sbin/slurmctld", "-D"), start("/usr/sbin/slurmd", "-D"));

  const ask = (program, ...args) => spawnSync(program, args, options).stdout.trim();
  async function stop() {
    ask("scancel", "--me");
    for (const daemon of daemons.reverse()) {
      if (daemon.kill()) await once(daemon, "exit");
    }
  }
  await vi
    .waitUntil(() => ask("sinfo", "-h", "-o", "%t").includes("idle"), {
      ...PATIENTLY,
      interval: 300,
    })
    .catch(async (error) => {
      await stop();
      throw new Error(`Slurm did not start:\n${fs.readFileSync(inFolder("slurmd.log"), "utf8")}`, {
        cause: error,
      });
    });
  return { env, ask, stop };
}
