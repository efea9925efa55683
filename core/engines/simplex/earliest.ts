const BLOCK_BITS = 7;

/** The least of many times, of which each pivot changes a few or nearly all. A heap would be slow for the second kind. */
export class Earliest {
  readonly times: Float64Array;
  /** For each block of times, the least of them, or NaN if that has to be found again. */
  private readonly least: Float64Array;

  constructor(size: number) {
    this.times = new Float64Array(size);
    this.least = new Float64Array((size >> BLOCK_BITS) + 1);
  }

  /** Makes every time Infinity. */
  clear(): void {
    this.times.fill(Infinity);
    this.least.fill(Infinity);
  }

  set(k: number, time: number): void {
    if (time === this.times[k]) return;
    this.times[k] = time;
    this.least[k >> BLOCK_BITS] = NaN;
  }

  /** Which has the least time; −1 if all are Infinity. */
  find(): number {
    const { times, least } = this;
    let best = -1;
    let bestTime = Infinity;
    for (let block = 0; block < least.length; block++) {
      if (least[block] >= bestTime) continue;
      if (Number.isNaN(least[block])) {
        let time = Infinity;
        const end = Math.min(times.length, (block + 1) << BLOCK_BITS);
        for (let k = block << BLOCK_BITS; k < end; k++) if (times[k] < time) time = times[k];
        least[block] = time;
        if (time >= bestTime) continue;
      }
      best = block;
      bestTime = least[block];
    }
    return best < 0 ? -1 : times.indexOf(bestTime, best << BLOCK_BITS);
  }
}
