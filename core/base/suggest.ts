import damerauLevenshtein from 'damerau-levenshtein';

/** Enough to find a slip in any real model, and few enough to stay quick in a huge one. */
const MOST_CANDIDATES = 20000;
const LONGEST_COMPARED = 60;

/** The candidate that a misspelt word most likely stands for. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > LONGEST_COMPARED) return undefined;
  const wanted = word.toLowerCase();
  let best: string | undefined;
  let bestDistance = word.length < 2 ? 1 : word.length < 6 ? 2 : 3;
  let seen = 0;
  for (const candidate of candidates) {
    if (++seen > MOST_CANDIDATES) break;
    if (candidate === word || Math.abs(candidate.length - word.length) >= bestDistance) continue;
    const distance = damerauLevenshtein(wanted, candidate.toLowerCase()).steps;
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best;
}

export function didYouMean(meant: string | undefined): string {
  return meant === undefined ? '' : ` Did you mean '${meant}'?`;
}
