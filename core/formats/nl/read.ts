// The .nl files that AMPL, Pyomo and JuMP hand to a solver.
import { InputError, UnreadableFile } from '../../base/diagnostic';
import { getOrInsert, groupBy } from '../../base/group';
import { grouped } from '../../base/grouped';
import { indices } from '../../base/sequences';
import type { FileReader, SourceFile, Span } from '../../base/source';
import { matrixOf } from '../../linalg/sparse';
import { bodyOf } from '../../model/body';
import { listCatalogue } from '../../model/catalogue';
import { discreteOf, type LogicalConstraint, type OrderedSet } from '../../model/discrete/discrete';
import { constant, type Expr, sum, variable } from '../../model/expression/expression';
import type { Model } from '../../model/model';
import type { Problem } from '../../model/problem';
import { flatModel } from '../draft-model';
import { LIMITS } from '../limits';
import { asCondition, asNumber, readOperand } from './expressions';
import { Tokens } from './tokens';

type Terms = [column: number, value: number][];

class NlReader {
  private readonly tokens: Tokens;
  private readonly n: number;
  private readonly m: number;
  private readonly objectiveCount: number;
  private readonly entryCounts: readonly number[];
  private readonly integers: number[];
  private readonly binaries: number[];
  private readonly nodes = new Map<number, Expr>();
  private readonly bodies = new Map<number, Expr>();
  private readonly rowSpans: Span[] = [];
  private readonly entries = { rows: [] as number[], columns: [] as number[], values: [] as number[] };
  private readonly logic: Omit<LogicalConstraint, 'name'>[] = [];
  private readonly paired: [row: number, variable: number][] = [];
  private readonly suffixes = new Map<string, Terms>();
  private start: Terms = [];
  private costs: Terms = [];
  private costCount = 0;
  private goal?: { sense: 'minimize' | 'maximize'; root: Expr; span: Span };
  private rowBounds: Bounds = { lower: new Float64Array(), upper: new Float64Array(), spans: [] };
  private bounds?: Bounds;

  constructor(file: SourceFile) {
    const tokens = (this.tokens = new Tokens(file));
    if (!/^[gb]/.test(file.text)) tokens.fail("An .nl file starts with 'g' or 'b'.");
    tokens.headerLine();
    const lines = indices(9).map(() => {
      const numbers = tokens.headerLine();
      if (!numbers.every((count) => Number.isInteger(count) && count >= 0))
        tokens.fail('This line of the header must hold whole numbers.');
      return numbers;
    });
    const [n, m, objectives] = lines[0];
    const [inRows, inObjectives, inBoth] = lines[3];
    const [, functions, arithmetic] = lines[4];
    const [binaries, integers, ...curvedIntegers] = lines[5];
    if (Math.max(n, m) > LIMITS.names)
      tokens.fail(`The file has more variables or constraints than the limit of ${grouped(LIMITS.names)}.`, 'limit');
    if (functions > 0) tokens.fail('Saddle does not support imported functions.', 'unsupported');
    [this.n, this.m, this.objectiveCount, this.entryCounts] = [n, m, objectives, lines[6]];
    // Each group of variables has its integers last.
    const lastOf = (end: number, count: number): number[] => {
      if (count > end || end > n || n > file.text.length || m > file.text.length)
        tokens.fail('The counts in the header do not agree with each other, or with the size of the file.');
      return indices(count).map((k) => end - count + k);
    };
    this.binaries = lastOf(n - integers, binaries);
    this.integers = [
      ...[inBoth, inRows, inObjectives].flatMap((end, k) => lastOf(end, curvedIntegers[k])),
      ...this.binaries,
      ...lastOf(n, integers),
    ];
    if (file.text[0] === 'b') tokens.useBinary(arithmetic !== 2);
    for (let letter = tokens.letter(); letter !== ''; letter = tokens.letter()) this.readSegment(letter);
  }

  /** `rowNames` are those of the constraints, then of the logical ones, then of the objectives. */
  problem(columnNames: readonly string[], rowNames: readonly string[]): Problem {
    const { tokens, n, m, entries, goal, bounds, rowBounds } = this;
    if (
      !bounds ||
      rowBounds.lower.length < m ||
      (this.objectiveCount > 0 && !goal) ||
      entries.values.length < this.entryCounts[0] ||
      this.costCount < this.entryCounts[1]
    )
      return tokens.fail('The file is cut off: it holds less than its header says.');
    const namesOf = (given: readonly string[], count: number, stem: string): string[] =>
      new Set(given.slice(0, count)).size === count
        ? given.slice(0, count)
        : indices(count).map((k) => `${stem}[${k + 1}]`);
    const filled = (terms: Terms, rest: number): Float64Array =>
      terms.reduce((all, [j, value]) => ((all[j] = value), all), new Float64Array(n).fill(rest));
    for (const j of this.binaries)
      [bounds.lower[j], bounds.upper[j]] = [Math.max(0, bounds.lower[j]), Math.min(1, bounds.upper[j])];
    const nonlinear = new Map([...this.bodies].filter(([, root]) => root.op !== 'constant' || root.value !== 0));
    const span = goal?.span ?? { file: tokens.file, start: 0, end: 1 };
    const root = goal?.root ?? constant(0);
    const problem: Problem = {
      variables: listCatalogue(namesOf(columnNames, n, '_svar'), (j) => bounds.spans[j]),
      lower: bounds.lower,
      upper: bounds.upper,
      start: filled(this.start, NaN),
      rows: listCatalogue(namesOf(rowNames, m, '_scon'), (i) => this.rowSpans[i] ?? rowBounds.spans[i]),
      rowLower: rowBounds.lower,
      rowUpper: rowBounds.upper,
      matrix: matrixOf(m, n, entries.rows, entries.columns, entries.values),
      nonlinear,
      objective: {
        name: goal ? (rowNames[m + this.logic.length] ?? '_sobj') : '',
        span,
        sense: goal?.sense ?? 'minimize',
        constant: root.op === 'constant' ? root.value : 0,
        cost: filled(this.costs, 0),
        nonlinear: root.op === 'constant' ? undefined : root,
      },
      parameters: [],
      links: [],
    };
    const side = (value: number): Expr | undefined => (Number.isFinite(value) ? constant(value) : undefined);
    const discrete = discreteOf({
      integers: [...new Set(this.integers)].sort((a, b) => a - b),
      orderedSets: this.orderedSets(span),
      logic: this.logic.map((each, k) => ({ ...each, name: rowNames[m + k] ?? `_slogcon[${k + 1}]` })),
      complementarities: this.paired.map(([i, j]) => ({
        name: `${problem.rows.name(i)}.pair`,
        span: problem.rows.span(i),
        lower: side(bounds.lower[j]),
        body: variable(j),
        upper: side(bounds.upper[j]),
        other: bodyOf(problem, i),
      })),
    });
    return discrete ? { ...problem, discrete } : problem;
  }

  /** The suffix `sosno` numbers each variable's set, negatively for type 2, and `ref` orders it. */
  private orderedSets(span: Span): OrderedSet[] {
    const weights = new Map(this.suffixes.get('ref'));
    const members = (this.suffixes.get('sosno') ?? []).filter(([, number]) => number !== 0);
    return groupBy(members, ([, number]) => number).map((set) => {
      const variables = set.map(([j]) => j).sort((a, b) => (weights.get(a) ?? 0) - (weights.get(b) ?? 0));
      return {
        name: `sos[${set[0][1]}]`,
        span,
        type: set[0][1] > 0 ? 1 : 2,
        variables,
        weights: variables.map((j) => weights.get(j) ?? 0),
      };
    });
  }

  private readSegment(letter: string): void {
    const { tokens, n, m } = this;
    switch (letter) {
      case 'C': {
        const i = tokens.whole(m);
        this.rowSpans[i] = tokens.span;
        return void this.bodies.set(i, this.readNumeric());
      }
      case 'L':
        tokens.whole();
        return void this.logic.push({ span: tokens.span, condition: asCondition(readOperand(tokens, this.nodeAt)) });
      case 'O': {
        const [k, sense] = [
          tokens.whole(this.objectiveCount),
          tokens.whole(2) === 1 ? 'maximize' : 'minimize',
        ] as const;
        const goal = { span: tokens.span, sense, root: this.readNumeric() };
        return void (k === 0 && (this.goal = goal));
      }
      case 'V': {
        const [index, count] = [tokens.whole(Infinity, n), tokens.whole(), tokens.whole()];
        const terms = this.readTerms(count, Infinity);
        const args = [...terms.map(([j]) => this.nodeAt(j)), this.readNumeric()];
        return void this.nodes.set(index, count === 0 ? args[0] : sum(args, [...terms.map(([, value]) => value), 1]));
      }
      case 'J': {
        const i = tokens.whole(m);
        for (const [j, value] of this.readTerms(tokens.whole(n + 1), n)) {
          this.entries.rows.push(i);
          this.entries.columns.push(j);
          this.entries.values.push(value);
        }
        return;
      }
      case 'G': {
        const [k, terms] = [tokens.whole(this.objectiveCount), this.readTerms(tokens.whole(n + 1), n)];
        this.costCount += terms.length;
        return void (k === 0 && (this.costs = terms));
      }
      case 'S': {
        const [kind, count, name] = [tokens.whole(8), tokens.whole(), tokens.word()];
        const terms = this.readTerms(count, kind % 4 === 0 ? n : Infinity, kind < 4);
        return void (kind % 4 === 0 && this.suffixes.set(name, terms));
      }
      case 'x':
        return void (this.start = this.readTerms(tokens.whole(n + 1), n));
      case 'd':
        return void this.readTerms(tokens.whole(m + 1), m);
      case 'k':
        return indices(tokens.whole(n + 1)).forEach(() => tokens.whole());
      case 'r':
        return void (this.rowBounds = this.readBounds(m, true));
      case 'b':
        return void (this.bounds = this.readBounds(n, false));
      default:
        tokens.fail('Expected the letter that opens a segment.');
    }
  }

  private readonly nodeAt = (index: number): Expr => {
    if (index < this.n) return getOrInsert(this.nodes, index, () => variable(index));
    return (
      this.nodes.get(index) ?? this.tokens.fail(`There is no variable ${index}, or it is used before it is defined.`)
    );
  };

  private readNumeric(): Expr {
    return asNumber(readOperand(this.tokens, this.nodeAt), this.tokens);
  }

  private readTerms(count: number, below: number, isWhole = false): Terms {
    const { tokens } = this;
    const terms: Terms = [];
    while (terms.length < count) {
      const [j, value] = [tokens.whole(below), isWhole ? tokens.whole(Infinity, -(2 ** 31)) : tokens.real()];
      terms.push([j, Number.isFinite(value) ? value : tokens.fail('This number must be finite.')]);
    }
    return terms;
  }

  private readBounds(count: number, isOfRows: boolean): Bounds {
    const { tokens } = this;
    const bounds: Bounds = {
      lower: new Float64Array(count).fill(-Infinity),
      upper: new Float64Array(count).fill(Infinity),
      spans: [],
    };
    for (let k = 0; k < count; k++) {
      const kind = tokens.letter();
      bounds.spans.push(tokens.span);
      if (!(isOfRows ? /^[0-5]$/ : /^[0-4]$/).test(kind))
        tokens.fail('Expected the digit that says which bounds follow.');
      if ('024'.includes(kind)) bounds.lower[k] = tokens.real();
      if ('014'.includes(kind)) bounds.upper[k] = kind === '4' ? bounds.lower[k] : tokens.real();
      if (bounds.lower[k] === Infinity || bounds.upper[k] === -Infinity)
        tokens.fail('No value lies within this bound.');
      if (kind === '5') this.paired.push([k, [tokens.whole(4), tokens.whole(this.n + 1, 1)][1] - 1]);
    }
    return bounds;
  }
}

interface Bounds {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly spans: Span[];
}

/** Names come from the .col and .row files beside it, where those exist. Only the first objective is kept. */
export function readNl(file: SourceFile, _dataFiles?: unknown, reader?: FileReader): Model {
  const namesIn = (extension: string): string[] => {
    try {
      const path = file.path.replace(/^.*[\\/]|\.nl(\.gz)?$/gi, '') + extension;
      return reader?.(path, file).text.trimEnd().split(/\r?\n/) ?? [];
    } catch (error) {
      if (error instanceof UnreadableFile) throw error;
      return [];
    }
  };
  try {
    const problem = new NlReader(file).problem(namesIn('.col'), namesIn('.row'));
    return flatModel(() => problem, []);
  } catch (error) {
    if (!(error instanceof InputError) || error.diagnostics.length === 0) throw error;
    return flatModel(() => {
      throw error;
    }, error.diagnostics);
  }
}
