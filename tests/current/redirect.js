// Preloaded into every Node process of `npm run test:current`, to make "gdal-async" the other copy.
const Module = process.getBuiltinModule("node:module");
const { env } = process;

const resolve = Module._resolveFilename;
Module._resolveFilename = (name, ...rest) =>
  resolve.call(Module, name === "gdal-async" ? env.THALWEG_TEST_GDAL : name, ...rest);

/** conda-forge's GDAL has these compressions. The bundled one refuses them with this message. */
function withoutCodecs({ prototype }) {
  const { open } = prototype;
  prototype.open = function (...args) {
    const dataset = open.apply(this, args);
    const codec =
      this.description === "GTiff" && dataset.getMetadata("IMAGE_STRUCTURE").COMPRESSION;
    if (!/^(ZSTD|LERC|WEBP|LZMA|JXL)/.test(codec)) return dataset;
    dataset.close();
    throw new Error(`${args[0]}: Cannot open TIFF file due to missing codec ${codec}.`);
  };
}

// Drivers are left out only while the addon loads, so that programs started later have them all.
const load = process.dlopen;
process.dlopen = (addon, ...rest) => {
  env.GDAL_SKIP = env.THALWEG_TEST_GDAL_SKIP;
  // The bundle has NetCDF built in. conda-forge has it as a plug-in, which Thalweg would not load.
  const driverPath = env.GDAL_DRIVER_PATH;
  if (driverPath === "disable") env.GDAL_DRIVER_PATH = env.THALWEG_TEST_GDAL_PLUGINS;
  try {
    load.call(process, addon, ...rest);
    if (addon.exports.Driver) withoutCodecs(addon.exports.Driver);
  } finally {
    delete env.GDAL_SKIP;
    if (driverPath) env.GDAL_DRIVER_PATH = driverPath;
  }
};
