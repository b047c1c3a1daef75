// What a file in `workloads/` exports by default: a list of these.

export interface Peer {
  name: string;
  /** Debian packages that it needs. The benchmark leaves it out, and says so, where they lack. */
  packages?: string[];
  /** The command, which runs in the workload's folder. Undefined where the peer cannot be had. */
  command(params: Record<string, unknown>, folder: string): string[] | undefined;
  /** Set if the last line that it prints is its own time in seconds, without its start-up. */
  timesItself?: boolean;
}

export interface ToolWorkload {
  /** What is done, and to how much. */
  name: string;
  tool: string;
  /** Writes the inputs into `folder`, `scale` times the usual amount, and gives the parameters. */
  prepare(
    folder: string,
    scale: number,
  ): Record<string, unknown> | Promise<Record<string, unknown>>;
  /** Also run at ten times the size, or at a tenth where the usual size is large already. */
  grows?: true | "from a tenth";
  /** The fastest that runs is the one reported. */
  peers?: Peer[];
  /** A figure from elsewhere, for a workload whose peer does not run here. */
  baseline?: { name: string; seconds: number };
  /** At least so many times faster than the peer or baseline, and at most so much memory. */
  target?: { ratio?: number; megabytes?: number };
  /** Throws if the result is wrong: a fast wrong answer is no result. */
  check?(values: Record<string, unknown>): void;
}

/** A figure that is not the time of one command, such as the time to a first picture. */
export interface Measurement {
  name: string;
  measure(
    folder: string,
  ): Promise<{ label: string; value: number; unit: string; limit?: number; least?: number }[]>;
}
