// An open LAS or LAZ file, as the readers of its points see it.
import type { Feedback } from "../../../common/feedback.ts";
import type { CloudFile } from "../cloud.ts";
import type { UnpackedLaz } from "../unpacked.ts";
import type { LasRecord } from "./details.ts";
import type { LasHeader } from "./header.ts";
import type { LasLayout } from "./layout.ts";

export interface LasSource {
  path: string;
  size: number;
  header: LasHeader;
  layout: LasLayout;
  records: LasRecord[];
  salvage: boolean;
  unpacked?: UnpackedLaz;
  feedback: Feedback;
}

export type LasPoints = Pick<CloudFile, "blockPoints" | "read">;
