import type { Expr } from '../expression';
import { postOrder } from '../walk';

/** A node in more variables than this is lifted, so no dense block of the Hessian is more than twice as wide. */
const WIDEST_NODE = 24;

/** `given` has no variables; `shift` has, but counts as constant in derivatives; `lift` stands for its argument, as a variable of its own. */
export type StepKind = Exclude<Expr['op'], 'constant' | 'parameter'> | 'given' | 'shift' | 'lift';

export const BLOCK_FIELDS = 4;

class LayoutBuilder {
  readonly rootSteps: number[];
  readonly nodes: Expr[] = [];
  readonly kinds: StepKind[] = [];
  readonly argStart = [0];
  readonly args: number[] = [];
  /** The variables in each step's gradient. */
  readonly supportStart = [0];
  readonly support: number[] = [];
  /** For each step, argument and entry of that argument's gradient in turn: its place in the step's gradient. */
  readonly scatter: number[] = [];
  /**
   * Each block is a step, a, b and a term, and adds second[term]·∇a·∇bᵀ, times the step's adjoint, to the Hessian.
   * The term is 0, 1 or 2: the second derivative in the first argument, in both, or in the second.
   */
  readonly blocks: number[] = [];
  /** The step of each lifted variable. */
  readonly lifts: number[] = [];
  /** The steps that something is divided by. */
  readonly divisors: number[] = [];
  /** For each of those, the step that is divided; −1 under a negative power. */
  readonly dividends: number[] = [];
  /** The steps that have a kink: `abs`, `min` and `max`. */
  readonly kinks: number[] = [];
  /** The steps at whose 0 an `if` changes its branch. */
  readonly jumps: number[] = [];
  private readonly stepByNode = new Map<Expr, number>();
  private readonly placeByVariable: number[];

  constructor(
    roots: readonly Expr[],
    shifts: ReadonlySet<Expr>,
    private readonly variableCount: number,
  ) {
    this.placeByVariable = new Array<number>(variableCount).fill(-1);
    for (const node of postOrder(roots, (each) => each.degree === 0)) {
      if (node.op === 'constant' || node.op === 'parameter') continue;
      const args = node.args.map((arg) => this.stepOf(arg));
      let step = this.add(node, shifts.has(node) ? 'shift' : node.op, args);
      if (this.width(step) > WIDEST_NODE) {
        step = this.add(node, 'lift', [step]);
        this.lifts.push(step);
      }
      this.stepByNode.set(node, step);
    }
    this.rootSteps = roots.map((root) => this.stepOf(root));
  }

  private stepOf(node: Expr): number {
    let step = this.stepByNode.get(node);
    if (step === undefined) this.stepByNode.set(node, (step = this.add(node, 'given', [])));
    return step;
  }

  private width(step: number): number {
    return this.supportStart[step + 1] - this.supportStart[step];
  }

  private add(node: Expr, kind: StepKind, args: number[]): number {
    const step = this.nodes.length;
    this.nodes.push(node);
    this.kinds.push(kind);
    for (const arg of args) this.args.push(arg);
    this.argStart.push(this.args.length);
    if (node.op === 'variable') {
      this.support.push(node.index);
    } else if (kind === 'lift') {
      this.support.push(this.variableCount + this.lifts.length);
      this.placeByVariable.push(-1);
    } else if (kind !== 'shift') {
      this.mergeSupports(args);
    }
    this.supportStart.push(this.support.length);
    this.addBlocks(step, kind, args);
    if (kind === 'quotient' && node.op === kind && node.args[1].degree > 0) this.addDivision(args[0], args[1]);
    if (kind === 'power' && node.op === kind && node.args[1].op === 'constant' && node.args[1].value < 0)
      this.addDivision(-1, args[0]);
    if (kind === 'min' || kind === 'max' || (kind === 'call' && node.op === kind && node.name === 'abs'))
      this.kinks.push(step);
    if (kind === 'call' && node.op === kind && node.name === 'step') this.jumps.push(args[0]);
    return step;
  }

  private addDivision(dividend: number, divisor: number): void {
    this.dividends.push(dividend);
    this.divisors.push(divisor);
  }

  private mergeSupports(args: number[]): void {
    const { support, supportStart, placeByVariable } = this;
    const first = support.length;
    for (const arg of args) {
      for (let p = supportStart[arg]; p < supportStart[arg + 1]; p++) {
        const j = support[p];
        if (placeByVariable[j] < first) placeByVariable[j] = support.push(j) - 1;
        this.scatter.push(placeByVariable[j]);
      }
    }
  }

  private addBlocks(step: number, kind: StepKind, [a, b]: number[]): void {
    const add = (left: number, right: number, term: number): void => {
      if (this.width(left) > 0 && this.width(right) > 0) this.blocks.push(step, left, right, term);
    };
    if (kind === 'call' || kind === 'power' || kind === 'atan2') add(a, a, 0);
    if (kind === 'product' || kind === 'quotient' || kind === 'power' || kind === 'atan2') add(a, b, 1);
    if (kind === 'quotient' || kind === 'power' || kind === 'atan2') add(b, b, 2);
  }
}

/** The order of evaluation for a set of expressions, and the sparsity of every node's gradient. The fields are those of the builder. */
export function layoutOf(roots: readonly Expr[], shifts: ReadonlySet<Expr>, variableCount: number) {
  const built = new LayoutBuilder(roots, shifts, variableCount);
  const { rootSteps, nodes, kinds, lifts, divisors, dividends, kinks, jumps } = built;
  const [argStart, args, supportStart, support, scatter, blocks] = (
    ['argStart', 'args', 'supportStart', 'support', 'scatter', 'blocks'] as const
  ).map((name) => new Int32Array(built[name]));
  return {
    rootSteps,
    nodes,
    kinds,
    lifts,
    divisors,
    dividends,
    kinks,
    jumps,
    argStart,
    args,
    supportStart,
    support,
    scatter,
    blocks,
  };
}

export type Layout = ReturnType<typeof layoutOf>;

/** Lists the entries of the Hessian's lower triangle, in the order in which `Tape.addHessian` meets them. */
export function listHessian({ support, supportStart, blocks }: Layout, rows: number[], columns: number[]): void {
  for (let k = 0; k < blocks.length; k += BLOCK_FIELDS) {
    const [a, b, term] = [blocks[k + 1], blocks[k + 2], blocks[k + 3]];
    for (let p = supportStart[a]; p < supportStart[a + 1]; p++) {
      const end = term === 1 ? supportStart[b + 1] : p + 1;
      for (let q = supportStart[b]; q < end; q++) {
        rows.push(Math.max(support[p], support[q]));
        columns.push(Math.min(support[p], support[q]));
      }
    }
  }
}
