// Where the optimum of a model that takes a tree search changes its decisions, its local optimum or its status along a line.
import { listed } from '../../../base/wording';
import { discreteOf, NO_DECISIONS } from '../../../model/discrete/discrete';
import { type Decisions, nearestInterval } from '../../../model/discrete/held';
import { haveSameExpressions, withParameters } from '../../../model/parameters/parameters';
import { parameterValues, type Problem, senseSign } from '../../../model/problem';
import { lineOf, resolutionAt, shortestNear } from '../../../solve/path/line';
import { hasOptimum } from '../../../solve/solution';
import { NEARLY_WHOLE } from '../../../solve/tree/branching';
import { Breakpoints } from './breakpoints';
import { type Choice, type Choices, distance } from '../../../analysis/sensitivity/choice';
import type { SweepEvent } from './event';
import { Explorer } from './explorer';
import { RivalSearch } from './rivals';
import { STATUS_WORDS } from '../../../analysis/sensitivity/wording';

/** The tolerance lets a choice hold a little past its edge, so a switch is in doubt by this share of its size and the line's width. */
const DOUBT = 1e-7;
/** A switch is bisected to this share of that doubt. */
const BISECTED_TO = 0.01;
/** The search for rivals keeps this share of the line's width away from a switch, or else it would find the next choice there. */
const MARGIN = 1e-5;
const MOST_NAMED = 4;

/** The values over which one choice is the best. */
interface Stretch {
  readonly first: Choice;
  readonly last: Choice;
  /** The changes of its active set. */
  readonly events: readonly SweepEvent[];
  readonly isProved: boolean;
  /** What follows it, just past `last`. */
  readonly next?: Choice;
}

/** In words: the integers and other choices that differ. */
function flips(problem: Problem, from: Decisions, to: Decisions): string[] {
  const { variables, lower, upper, discrete = NO_DECISIONS } = problem;
  const changed = (j: number): boolean => Math.abs(from.x[j] - to.x[j]) > NEARLY_WHOLE;
  const isSwitch = (j: number): boolean => lower[j] === 0 && upper[j] === 1;
  const words = discrete.integers
    .filter(changed)
    .map(
      (j) =>
        `\`${variables.name(j)}\` ${isSwitch(j) ? (to.x[j] > 0 ? 'turns on' : 'turns off') : `goes from ${from.x[j]} to ${to.x[j]}`}`,
    );
  for (const domain of discrete.domains) {
    const [a, b] = [from, to].map(({ x }) => nearestInterval(domain, x[domain.variable]));
    const text = ([low, high]: readonly number[]): string => (low === high ? String(low) : `[${low}, ${high}]`);
    if (a !== b) words.push(`\`${variables.name(domain.variable)}\` goes from ${text(a)} to ${text(b)}`);
  }
  return words;
}

function changeOf(problem: Problem, from: Choice, to: Choice): string {
  const changes = from.decisions && to.decisions ? flips(problem, from.decisions, to.decisions) : [];
  if (changes.length > 0) return listed(changes, MOST_NAMED);
  const hasUnnamed = discreteOf({ ...problem.discrete, integers: [], domains: [] });
  return hasUnnamed ? 'the decisions change' : 'the best optimum jumps to another valley';
}

/**
 * Keeps each choice for as long as the known optima allow, and bisects for where the next takes over. It then searches
 * that stretch for a rival. One that it finds joins the known optima, and shortens the stretch.
 */
export class SwitchFinder {
  private readonly rivals: RivalSearch;

  /** `known` are optima at rising values, from one end to the other. */
  constructor(
    private readonly choices: Choices,
    private readonly known: Choice[],
  ) {
    this.rivals = new RivalSearch(choices);
  }

  /** Reports the breakpoints, rising, and says whether it is proved that there are no others. Throws `Stopped`. */
  run(report: (event: SweepEvent) => void): boolean {
    let isComplete = true;
    let below: Stretch | undefined;
    let instants: Stretch[] = [];
    for (let first: Choice | undefined = this.known[0]; first;) {
      const stretch = this.stretchFrom(first);
      first = stretch.next;
      isComplete &&= stretch.isProved;
      if (below && first && stretch.last.at - stretch.first.at <= 2 * this.doubtAt(first.at)) {
        instants.push(stretch);
        continue;
      }
      const event = below && this.eventBetween(below, instants, stretch);
      if (event) report(event);
      stretch.events.forEach(report);
      [below, instants] = [stretch, []];
    }
    return isComplete;
  }

  private doubtAt(value: number): number {
    return DOUBT * (Math.min(1, this.choices.line.width) + Math.abs(value));
  }

  private learn(value: number): Choice {
    const best = this.choices.best(value);
    this.known.splice(this.known.findLastIndex(({ at }) => at < value) + 1, 0, best);
    return best;
  }

  private stretchFrom(first: Choice): Stretch {
    const { choices, known } = this;
    let trail = [first];
    let beaten: Choice | undefined;
    for (const best of known.filter(({ at }) => at > first.at)) {
      const kept = choices.kept(trail[trail.length - 1], best);
      if (kept) trail.push(kept);
      else beaten = best;
      if (beaten) break;
    }
    for (const searched = { to: first.at, isProved: true }; ;) {
      const [last, next] = beaten ? this.switchAfter(trail, beaten) : [trail[trail.length - 1]];
      trail = [...trail.filter(({ at }) => at < last.at), last];
      const { events, rival } = this.examine(trail, searched);
      const isLocal = [first, ...known.filter(({ at }) => at >= first.at && at <= last.at)].some(
        ({ status }) => status === 'local',
      );
      if (!rival) return { first, last, next, events, isProved: searched.isProved && !isLocal };
      trail = trail.filter(({ at }) => at < rival.at);
      beaten = rival;
    }
  }

  /** The choice of a trail, and the one that has beaten it, on the two sides of where they change places. */
  private switchAfter(trail: readonly Choice[], beaten: Choice): [Choice, Choice] {
    const { choices } = this;
    const isFollowed = ({ x, status }: Choice): boolean => x !== undefined || status === 'infeasible';
    let [below, above] = [trail[trail.length - 1], beaten];
    const precision = (isFollowed(below) && isFollowed(above) ? BISECTED_TO : 1) * this.doubtAt(above.at);
    while (above.at - below.at > Math.max(precision, resolutionAt(choices.line, above.at))) {
      const at = (below.at + above.at) / 2;
      if (!isFollowed(below) || !isFollowed(above)) {
        const best = choices.best(at);
        const kept = choices.kept(below, best);
        [below, above] = kept ? [kept, above] : [below, best];
        continue;
      }
      const [own, other] = [below, above].map((each) => choices.moved(each, at));
      // Where one local optimum has vanished, both solves end in the other.
      const isBelow = !own.x
        ? other.objective === Infinity
        : own.objective < Infinity &&
          (choices.areSame(own, other) && other.objective < Infinity
            ? distance(own, below) <= distance(own, above)
            : own.objective <= other.objective);
      [below, above] = isBelow ? [own, above] : [below, other];
    }
    return [below, above];
  }

  /** Searches a trail from `searched.to` on, and moves that forward. */
  private examine(
    trail: readonly Choice[],
    searched: { to: number; isProved: boolean },
  ): { events: SweepEvent[]; rival?: Choice } {
    const { choices } = this;
    const [first, last] = [trail[0], trail[trail.length - 1]];
    const margin = MARGIN * choices.line.width + 2 * Math.max(this.doubtAt(first.at), this.doubtAt(last.at));
    const [from, to] = [first.at + margin, last.at - margin];
    if (to <= from) return { events: [] };
    const before = (value: number): Choice => trail.findLast(({ at }) => at <= value) ?? first;
    const isKnown = (value: number): boolean =>
      this.known.some(({ at }) => at >= first.at && at <= last.at && Math.abs(at - value) <= 2 * margin);
    const rivalAmong = (values: readonly number[]): Choice | undefined => {
      for (const value of values) {
        const best = this.learn(value);
        if (!choices.kept(before(value), best)) return best;
      }
      return undefined;
    };
    const { events, lost, isProved } = this.heldPath(before, from, to);
    // A local optimum that jumps has vanished, and the best one has changed there or before.
    const fold = events.find(
      ({ at, jumps }) => jumps && !choices.held.isConvex(choices.heldProblem(first, at - margin)),
    );
    let rival = fold ? this.learn(fold.at + margin / 2) : rivalAmong(lost);
    const corners = [from, ...events.map(({ at }) => at), to];
    for (let k = 1; k < corners.length && !rival; k++) {
      const [start, end] = [Math.max(corners[k - 1], searched.to), corners[k]];
      if (end - start <= margin) continue;
      // The point may jump at a corner, so each side takes its own.
      const [low, high] = [k > 1 ? start + margin / 2 : start, end < to ? end - margin / 2 : end];
      const { suspects, isProof } = this.rivals.between(
        choices.moved(before(low), low),
        choices.moved(before(high), high),
        isProved,
      );
      rival = rivalAmong(isProof ? suspects.filter((value) => !isKnown(value)) : suspects);
      if (!rival) [searched.to, searched.isProved] = [end, searched.isProved && isProof];
    }
    if (rival || searched.isProved) return { events, rival };
    // Without a proof, solves next to each switch and halfway between the known optima find what they can.
    const halves = trail.slice(1).map(({ at }, k) => (trail[k].at + at) / 2);
    return { events, rival: rivalAmong([from, to, ...(first.decisions ? halves : [])].filter((at) => !isKnown(at))) };
  }

  /** The changes of a choice's active set between two values, and values at which it has no optimum. */
  private heldPath(
    before: (value: number) => Choice,
    from: number,
    to: number,
  ): { events: SweepEvent[]; lost: number[]; isProved: boolean } {
    const { choices } = this;
    const { status, x } = before(from);
    const whole = choices.line.at(from);
    const [events, lost]: [SweepEvent[], number[]] = [[], []];
    if (!x || whole.discrete?.integers.length === whole.variables.count) return { events, lost, isProved: true };
    // One held problem serves the whole stretch, unless the model is expanded anew for each value.
    const held = choices.heldProblem(before(from), from);
    const line = lineOf(choices.line.index, choices.line.width, (value) => {
      const problem = choices.line.at(value);
      return haveSameExpressions(problem, whole)
        ? { ...withParameters(held, parameterValues(problem)), start: before(value).x ?? x }
        : choices.heldProblem(before(value), value);
    });
    const breakpoints = new Breakpoints(
      line,
      () => status,
      (event) => event.below === status && event.above === status && events.push(event),
    );
    const explorer = new Explorer(
      choices.held,
      line,
      {
        stops: [],
        found(stretch) {
          breakpoints.add(hasOptimum(stretch) ? { ...stretch, status } : stretch);
          if (!hasOptimum(stretch)) lost.push((stretch.from + stretch.to) / 2);
        },
      },
      [from, to],
    );
    const isProved = explorer.explore(from, to);
    breakpoints.flush();
    return { events, lost, isProved };
  }

  /** `instants` are the choices that held between the two for no length. Undefined if nothing changes. */
  private eventBetween(below: Stretch, instants: readonly Stretch[], above: Stretch): SweepEvent | undefined {
    const { choices } = this;
    const [low, high] = [below.last, above.first];
    const at = shortestNear((low.at + high.at) / 2, this.doubtAt(high.at));
    const problem = choices.line.at(at);
    const alone = instants
      .map(({ last }) => last)
      .find((each) => choices.beats(each, low) && choices.beats(each, high));
    const isSame = choices.areSame(low, high);
    if (isSame && !alone) return undefined;
    const statuses = [
      !low.x && `${STATUS_WORDS[low.status]} below ${at}`,
      !high.x && `${STATUS_WORDS[high.status]} above ${at}`,
    ];
    const description =
      isSame && alone
        ? `${low.x ? changeOf(problem, low, alone) : 'an optimum'} only at ${at}`
        : statuses.filter(Boolean).join('; ') || changeOf(problem, low, high) + (low.decisions ? ` above ${at}` : '');
    const objective = Math.min(...[low, high, alone ?? []].flat().map((each) => choices.moved(each, at).objective));
    return {
      at,
      description,
      below: low.status,
      above: high.status,
      entering: [],
      leaving: [],
      jumps: Boolean(low.x && high.x),
      ...(objective < Infinity && { objective: senseSign(problem) * objective + 0 }),
      ...(!(below.isProved && above.isProved) && { approximate: true }),
    };
  }
}
