// What an erosion tool's preview gives the dialog, so that it can edit the model's ini.
import type { ParamSpecs, Params } from "./param-spec.ts";

export interface IniGroup {
  title: string;
  /** By key. */
  fields: ParamSpecs;
}

export interface IniForm {
  /** The ini that this is about. */
  path: string;
  groups: IniGroup[];
  /** Groups that exist once for each number from 1 to the value of `countKey`. */
  numbered: (IniGroup & { prefix: string; countKey: string })[];
  /** As in the file, by key. A value that is not of its key's type is text. */
  saved: Params;
  /** The dialog's changes, by the keys' present names. An empty text takes a key away. */
  changes: Params;
  /** The keys that name a file which is not there. */
  notFound: string[];
  inputDirectory: string;
  /** The file's text with the changes made. */
  text: string;
}
