import { findProgram, run } from "./support.js";

/** An error whose message is all that the user needs to see. */
export class SetupError extends Error {}

let listsUpdated = false;

/**
 * Installs Debian packages as root, and otherwise stops with the one command to run.
 * @param {string[]} packages those that are missing
 */
export function installPackages(packages) {
  if (packages.length === 0) return;
  const names = packages.join(" ");
  if (!findProgram("apt-get")) {
    throw new SetupError(
      `Thalweg needs these, under their Debian names: ${names}\nInstall them, and try again.`,
    );
  }
  if (process.getuid?.() !== 0) {
    throw new SetupError(
      `Some system packages are missing. Run this, and try again:\n\n  sudo apt-get update && sudo apt-get install -y ${names}\n`,
    );
  }
  console.error(`Installing ${names}…`);
  const options = { env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } };
  const quietly = ["-qq", "-o", "DPkg::Lock::Timeout=300", "-o", "Dpkg::Use-Pty=0"];
  if (!listsUpdated) run("apt-get", [...quietly, "update"], options);
  listsUpdated = true;
  const install = [...quietly, "install", "-y", "--no-install-recommends", ...packages];
  run("apt-get", install, { ...options, stdio: ["ignore", "ignore", 2] });
}

/**
 * The packages of those programs that are not on the PATH.
 * @param {Record<string, string>} packageByProgram
 */
export function packagesLacking(packageByProgram) {
  return Object.entries(packageByProgram)
    .filter(([program]) => !findProgram(program))
    .map(([, name]) => name);
}
