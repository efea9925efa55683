import type { Box } from '../../model/box';
import { hasCrossedBounds } from '../../model/crossed';
import type { Problem } from '../../model/problem';
import { commonUnitsOf, resolutionsOf, unitsOf } from '../../model/units';
import { inSoundRange, type Ranged } from '../../reformulate/sound-range';
import { BigMs } from '../../reformulate/tighten';
import type { IntegerForm } from './form';
import { ImpliedBounds, wholeBox } from './implied';
import type { TreeSearch } from './search';

/** An integer form within a node's box. */
export interface NodeForm {
  readonly problem: Problem;
  /** It holds every point of that problem that could be the best. */
  readonly implied: Box;
  /** It is made when it is first asked for. */
  readonly ranged: Ranged;
}

/** Narrows an integer form to one box after another, with its big Ms cut down to what each needs. */
export class NodeForms {
  readonly root: Box;
  readonly bigMs: BigMs;
  private readonly units: Float64Array;
  private commonUnits?: Float64Array;
  /** Where they pay in every node. */
  private readonly implied?: ImpliedBounds;
  private lastRoot?: { readonly cutoff: number; readonly form: NodeForm | undefined };

  constructor(
    private readonly search: TreeSearch,
    readonly form: IntegerForm,
    units = search.units,
  ) {
    const { problem } = form;
    this.root = wholeBox(problem, problem);
    this.units = problem.variables.count > units.length ? unitsOf(problem, problem, units) : units;
    const resolutions = resolutionsOf(problem, this.units);
    this.bigMs = new BigMs(problem, resolutions);
    if (!this.bigMs.areAbsent || search.problem.discrete?.logic.length)
      this.implied = new ImpliedBounds(problem, resolutions, search.watch, search.hasMargins);
  }

  atRoot(): NodeForm | undefined {
    const cutoff = this.implied ? this.search.tree.cutoff : Infinity;
    if (this.lastRoot?.cutoff !== cutoff) this.lastRoot = { cutoff, form: this.within(this.root) };
    return this.lastRoot.form;
  }

  /** Undefined if no point of the box could be the best. */
  within(box: Box): NodeForm | undefined {
    const given = { ...this.form.problem, ...box };
    if (hasCrossedBounds(given)) return undefined;
    if (!this.implied) return this.nodeForm(given, this.withinImplied(box));
    const implied = this.implied.within(box, this.search.tree.cutoff);
    if (!implied) return undefined;
    // Implied bounds on continuous variables would only make the relaxation degenerate.
    const [lower, upper] = [box.lower.slice(), box.upper.slice()];
    for (const j of given.discrete?.integers ?? []) [lower[j], upper[j]] = [implied.lower[j], implied.upper[j]];
    return this.nodeForm(this.bigMs.within(implied, { ...given, lower, upper }), implied);
  }

  private nodeForm(problem: Problem, implied: Box): NodeForm {
    let ranged: Ranged | undefined;
    const inRange = (): Ranged => this.inRange(problem, implied);
    return {
      problem,
      implied,
      get ranged() {
        return (ranged ??= inRange());
      },
    };
  }

  private withinImplied(box: Box): Box {
    const own = (side: keyof Box, pick: typeof Math.max): Float64Array =>
      box[side].map((bound, j) => pick(bound, this.search.implied[side][j] ?? bound));
    return { lower: own('lower', Math.max), upper: own('upper', Math.min) };
  }

  private inRange(problem: Problem, implied: Box): Ranged {
    const ranged = inSoundRange(problem, this.units, implied);
    if (ranged.isSound) return ranged;
    // Units can drift as they spread through a long chain of rows.
    this.commonUnits ??= commonUnitsOf(this.form.problem, this.withinImplied(this.root));
    const plain = inSoundRange(problem, this.commonUnits, implied);
    return plain.isSound ? plain : ranged;
  }
}
