// Peers that are whole programs with a command line.

/** `commands` gives the words of one or more runs of `saga_cmd`, to be made one after another. */
export const sagaPeer = (name, commands) => ({
  name: `SAGA ${name}`,
  packages: ["saga"],
  command: (params, folder) => [
    "sh",
    "-ec",
    commands(params, folder)
      .map((words) => `saga_cmd -f=q ${words.map((word) => `'${word}'`).join(" ")}`)
      .join("\n"),
  ],
});

/** Debian's CloudCompare reads no LAS, so its workloads are in PLY. It saves what `steps` leave. */
export const cloudComparePeer = (name, steps) => ({
  name: `CloudCompare ${name}`,
  packages: ["cloudcompare"],
  command: ({ cloud }) => [
    ...["env", "QT_QPA_PLATFORM=offscreen", "CloudCompare", "-SILENT", "-NO_TIMESTAMP"],
    ...[
      "-C_EXPORT_FMT",
      "PLY",
      "-PLY_EXPORT_FMT",
      "BINARY_LE",
      "-O",
      "-GLOBAL_SHIFT",
      "AUTO",
      cloud,
    ],
    ...steps,
  ],
});
