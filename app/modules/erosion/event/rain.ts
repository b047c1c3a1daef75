// A storm's rain, which falls evenly between the rows of its record.

export class Rain {
  /** From 0, with the rain that has fallen by each. */
  readonly minutes: number[];
  private readonly fallenMm: number[];

  /** Each depth fell since the time before. The times rise, and there are at least two. */
  constructor(minutes: number[], depthsMm: number[]) {
    const startsWet = depthsMm[0] > 0;
    const times = startsWet ? [2 * minutes[0] - minutes[1], ...minutes] : minutes;
    let sum = 0;
    this.minutes = times.map((time) => time - times[0]);
    this.fallenMm = (startsWet ? [0, ...depthsMm] : depthsMm).map((depth) => (sum += depth));
  }

  get totalMm(): number {
    return this.fallenMm[this.fallenMm.length - 1];
  }

  get lastMinute(): number {
    return this.minutes[this.minutes.length - 1];
  }

  /** From the start of the first wet interval to the end of the last. */
  get durationMinutes(): number {
    const { minutes, fallenMm } = this;
    return minutes[fallenMm.indexOf(this.totalMm)] - minutes[fallenMm.lastIndexOf(0)];
  }

  /** The highest intensity over ten minutes that start on a whole minute, in mm/h. */
  maxIntensity10(): number {
    return this.maxIntensity(10);
  }

  /** EI30 in MJ mm ha⁻¹ h⁻¹, with the kinetic energy of Brown & Foster (1987). */
  erosivity(): number {
    const { minutes, fallenMm } = this;
    let energy = 0;
    for (let i = 1; i < minutes.length; i++) {
      const depthMm = fallenMm[i] - fallenMm[i - 1];
      const intensity = (60 * depthMm) / (minutes[i] - minutes[i - 1]);
      energy += 0.29 * (1 - 0.72 * Math.exp(-0.05 * intensity)) * depthMm;
    }
    return energy * this.maxIntensity(30);
  }

  private maxIntensity(spanMinutes: number): number {
    let most = 0;
    for (let minute = 0; minute < this.lastMinute; minute++) {
      most = Math.max(most, this.fallenBy(minute + spanMinutes) - this.fallenBy(minute));
    }
    return (60 / spanMinutes) * most;
  }

  /** In mm. */
  fallenBy(minute: number): number {
    const { minutes, fallenMm } = this;
    if (minute >= this.lastMinute) return this.totalMm;
    let [before, after] = [0, minutes.length - 1];
    while (after - before > 1) {
      const middle = (before + after) >> 1;
      if (minutes[middle] <= minute) before = middle;
      else after = middle;
    }
    const part = (minute - minutes[before]) / (minutes[after] - minutes[before]);
    return fallenMm[before] + part * (fallenMm[after] - fallenMm[before]);
  }
}
