// A range of the best of several local optima ends where another becomes the best.
import { evenlySpaced } from '../../base/sequences';
import { shortestNear } from '../../solve/path/line';
import type { Choice, Choices } from './choice';
import type { RangeEnd } from './ranges';

/** Where the optimum is compared with the best, as shares of the way to an end. At the end itself it may vanish. */
const SHARES = [...evenlySpaced(0, 1, 7).slice(1, -1), 0.999];
/** And on the way to no end, or to a far one, as multiples of 1 + the value's size. */
const SCALES = [1 / 8, 1 / 2, 2, 8, 100, 1e4];
const WIDTH_FACTOR = 4;
/** Within the gap of a search, neither optimum is the better. */
const BISECTIONS = 18;

/** How far from `from` towards a rival it stays the best. Following that rival is cheaper than a search at each step. */
function lastBest(choices: Choices, from: Choice, rival: Choice, isFollowed = rival.x !== undefined): number {
  let [kept, lost] = [from, rival.at];
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = (kept.at + lost) / 2;
    const moved = choices.kept(kept, isFollowed ? choices.moved(rival, middle) : choices.best(middle));
    if (moved) kept = moved;
    else lost = middle;
  }
  // A third optimum may take over sooner.
  const best = isFollowed && kept !== from && choices.best(kept.at);
  if (best && !choices.kept(kept, best)) return lastBest(choices, from, best, false);
  return shortestNear(kept.at, 4 * Math.abs(lost - kept.at));
}

/**
 * The end of a range about the optimum `here`, cut back to where it is still the best. `along` gives the choices on a
 * line of some width. Throws `Stopped`.
 */
export function whileBest(along: (width: number) => Choices, here: Choice, end: RangeEnd): RangeEnd {
  const [reach, scale] = [Math.abs(end.at - here.at), 1 + Math.abs(here.at)];
  const distances = [...SHARES.map((share) => share * reach), ...SCALES.map((each) => each * scale)];
  let kept = here;
  for (const distance of distances.filter((each) => each < reach).sort((a, b) => a - b)) {
    // An optimum is followed in steps that are a share of the width, so a far value needs a wide line.
    const choices = along(Math.max(scale, WIDTH_FACTOR * distance));
    try {
      const rival = choices.best(here.at + Math.sign(end.at - here.at) * distance);
      const moved = choices.kept(kept, rival);
      if (!moved) return { at: lastBest(choices, kept, rival), what: 'another optimum becomes the best' };
      kept = moved;
    } finally {
      choices.held.release();
    }
  }
  return end;
}
