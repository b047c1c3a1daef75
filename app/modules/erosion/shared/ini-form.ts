// What an erosion tool's preview gives the dialog, so that it can edit the model's ini.
import type { ParamSpecs, Params } from "../../../contract/param-spec.ts";

export interface IniGroup {
  title: string;
  /** By key. */
  fields: ParamSpecs;
  /** It exists once for each number up to the value of `countKey`, with keys like `buffer 2/volume`. */
  numbered?: { prefix: string; countKey: string };
}

export interface IniForm {
  /** The ini that this is about. */
  path: string;
  groups: IniGroup[];
  /** As in the file, by key. A value that is not of its key's type is text. */
  saved: Params;
  /** The dialog's changes, as they were given. */
  given: Params;
  /** The same, by the keys' present names. An empty text takes a key away. */
  changes: Params;
  /** The keys that name a file which is not there. */
  notFound: string[];
  inputDirectory: string;
  /** The file's text with the changes made. */
  text: string;
}
