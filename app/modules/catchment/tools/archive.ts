import { step } from "../../../common/feedback.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { writeZip } from "../../../io/zip.ts";
import { RunArchive, SIDE_FILES } from "../reading/archive.ts";
import { findSideFile, openResultsWithIni, runParams } from "../reading/run.ts";

export const archive = defineTool({
  id: "catchment.archive",
  title: "Pack a run",
  summary: "Puts a run's inputs, ini and results into one zip, to keep or to send.",
  help: `The zip has a folder input, with every file that the ini names, and a folder results, with the run's files and an ini that finds those inputs. Every tool that reads a run takes the zip as it is. Unpacked on any computer, the ini runs the model again.`,
  tags: ["zip", "archive", "share", "export", "scenario", "erosion"],
  params: { results: runParams.results, ini: runParams.ini },
  values: { files: { label: "Files in the zip", headline: true } },
  outputs: { zip: { label: "Zipped run", kind: "file" } },

  run(params, context) {
    const { files, ini } = openResultsWithIni(params, context);
    const packed = new RunArchive();
    // These are found by their names, so they get first pick of them.
    for (const file of SIDE_FILES.flatMap((name) => findSideFile(ini, name) ?? []))
      packed.addInput(file);
    packed.addModel(ini, context.scratch("inifile.ini"));
    packed.addResults(files.path);
    if (packed.absent.length > 0) {
      context.warn(
        `These files, which ${ini.name} names, are absent and not in the zip: ${packed.absent.join(", ")}. ` +
          "The results can be read without them, but the model may not run again.",
      );
    }
    const zip = writeZip(
      context.output("run.zip"),
      packed.entries,
      step(context, 0, 1, "Packing").progress,
    );
    return { values: { files: packed.entries.size }, outputs: { zip } };
  },
});
