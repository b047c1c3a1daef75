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
  /** With --scaling, also run at ten times the size, or at a tenth where the usual size is large already. */
  grows?: true | "from a tenth";
  /** The fastest that runs is the one reported. */
  peers?: Peer[];
  /** At least so many times faster than the peer, and at most so much time and memory. */
  target?: { ratio?: number; seconds?: number; megabytes?: number };
  /** Puts it into the manual's table. One that loses to a peer goes there anyway. */
  headline?: boolean;
  /** Throws if the result is wrong: a fast wrong answer is no result. */
  check?(values: Record<string, unknown>): void;
}

/** A figure that is not the time of one command, such as the time to a first picture. */
export interface Measurement {
  name: string;
  measure(folder: string): Promise<Figure[]>;
}

export interface Figure {
  label: string;
  value: number;
  unit: string;
  /** The target: the most or the least that the value should be. */
  limit?: number;
  least?: number;
  /** Puts a figure in "s" or "MB" into the manual's table. */
  headline?: boolean;
}
