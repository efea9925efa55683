/** Numbers in [0, 1) that are the same in every run, so that results are too. A Weyl sequence, scrambled by multiplying and shifting. */
export function seededRandom(seed: number): () => number {
  let state = seed | 0;
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
}

/** A stream of its own for each list of whole numbers. */
export function seededStream(...keys: readonly number[]): () => number {
  return seededRandom(keys.reduce((seed, key) => seededRandom(seed ^ (seededRandom(key)() * 2 ** 32))() * 2 ** 32, 0));
}
