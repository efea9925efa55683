// Prints expression graphs, with the fewest brackets, in any notation.
import type { Expr, Sum } from '../../model/expression/expression';
import { folder, postOrder } from '../../model/expression/walk';

/** How tightly a text holds together. One that starts with a minus sign counts as a sum. */
const [SUM, PRODUCT, POWER, ATOM] = [0, 1, 2, 3];
/** A shared part of more nodes than this gets a name, or else repeating it could make the text grow exponentially. */
const MAX_REPEATED_SIZE = 20;
/** So does a deeper part, to stay well within the nesting that readers allow. */
const MAX_DEPTH = 50;

export interface Notation {
  /** Never negative. */
  number(value: number): string;
  variable(index: number): string;
  parameter(index: number): string;
  /** The name of the k-th part that has one. */
  part(k: number): string;
  bracket(text: string): string;
  times(left: string, right: string): string;
  /** Where absent, a quotient is written on one line. */
  fraction?(top: string, bottom: string): string;
  power(base: string, exponent: string, isExponentSimple: boolean): string;
  call(name: string, args: readonly string[]): string;
}

export interface Formula {
  readonly text: string;
  /** `text`, cut before each of its outermost signs. */
  readonly terms: readonly string[];
  readonly level: number;
  readonly size: number;
  readonly depth: number;
}

export interface NamedPart {
  readonly name: string;
  readonly formula: Formula;
  readonly hasVariables: boolean;
}

/** A number, a name, or a sum of their multiples. */
export function isPlain({ op, args }: Expr): boolean {
  return args.length === 0 || (op === 'sum' && args.every((arg) => arg.args.length === 0));
}

export class Printer {
  /** Each comes after those that it uses. Complete once every root has been printed. */
  readonly parts: NamedPart[] = [];
  readonly print: (root: Expr) => Formula;
  private readonly shared = new Set<Expr>();

  constructor(
    private readonly notation: Notation,
    roots: readonly Expr[],
  ) {
    const seen = new Set<Expr>();
    const use = (node: Expr): unknown => node.args.length > 0 && (seen.has(node) ? this.shared : seen).add(node);
    roots.forEach(use);
    for (const node of postOrder(roots, ({ args }) => args.length === 0)) node.args.forEach(use);
    // A variable stands in many rows, each with a node of its own.
    const variables: Formula[] = [];
    const variableOf = (node: Expr): Formula | undefined =>
      node.op === 'variable' ? (variables[node.index] ??= this.formulaOf(node, [])) : undefined;
    const remembered = folder<Formula>((node, args) => this.formulaOf(node, args), variableOf);
    // Most rows of a large model are plain, and their texts are not kept.
    this.print = (root) =>
      isPlain(root) && !this.shared.has(root)
        ? (variableOf(root) ?? this.formulaOf(root, root.args.map(this.print)))
        : remembered(root);
  }

  private formulaOf(node: Expr, args: readonly Formula[]): Formula {
    const [level, written] = node.op === 'sum' ? this.sum(args, node.weights) : this.written(node, args);
    const terms = typeof written === 'string' ? [written] : written;
    const size = args.reduce((total, arg) => total + arg.size, 1);
    const depth = args.reduce((most, arg) => Math.max(most, arg.depth), 0) + 1;
    const formula = { text: terms.join(' '), terms, level, size, depth };
    if (depth <= MAX_DEPTH && (size <= MAX_REPEATED_SIZE || !this.shared.has(node))) return formula;
    const name = this.notation.part(this.parts.length);
    this.parts.push({ name, formula, hasVariables: node.degree > 0 });
    return { text: name, terms: [name], level: ATOM, size: 1, depth: 1 };
  }

  private written(node: Exclude<Expr, Sum>, args: readonly Formula[]): [level: number, text: string] {
    const { notation } = this;
    const [first, second] = args;
    switch (node.op) {
      case 'constant':
        return this.number(node.value);
      case 'variable':
      case 'parameter':
        return [ATOM, notation[node.op](node.index)];
      case 'product':
        if (first === second) return [POWER, notation.power(this.atLeast(ATOM, first), '2', true)];
        return [PRODUCT, notation.times(this.atLeast(PRODUCT, first), this.atLeast(POWER, second))];
      case 'quotient':
        if (notation.fraction) return [PRODUCT, notation.fraction(first.text, second.text)];
        return [PRODUCT, `${this.atLeast(PRODUCT, first)}/${this.atLeast(POWER, second)}`];
      case 'power':
        return [POWER, notation.power(this.atLeast(ATOM, first), second.text, second.level === ATOM)];
      default: {
        const texts = args.map(({ text }) => text);
        return [POWER, notation.call(node.op === 'call' ? node.name : node.op, texts)];
      }
    }
  }

  private number(value: number): [number, string] {
    const digits = this.notation.number(Math.abs(value));
    return value < 0 ? [SUM, `-${digits}`] : [/^[\d.]+$/.test(digits) ? ATOM : PRODUCT, digits];
  }

  private sum(args: readonly Formula[], weights: readonly number[]): [number, string | readonly string[]] {
    if (args.length === 0) return this.number(0);
    if (args.length === 1 && weights[0] === 1) return [args[0].level, args[0].terms];
    const terms = args.map((arg, k) => {
      const isNegativeNumber = arg.size === 1 && arg.text.startsWith('-');
      const factor = isNegativeNumber ? arg.text.slice(1) : this.atLeast(PRODUCT, arg);
      const size = this.notation.number(Math.abs(weights[k]));
      const term = size === '1' ? factor : factor === '1' ? size : this.notation.times(size, factor);
      const isNegative = weights[k] < 0 !== isNegativeNumber;
      return k === 0 ? (isNegative ? `-${term}` : term) : `${isNegative ? '-' : '+'} ${term}`;
    });
    return [terms.length > 1 || terms[0].startsWith('-') ? SUM : PRODUCT, terms];
  }

  private atLeast(level: number, formula: Formula): string {
    return formula.level >= level ? formula.text : this.notation.bracket(formula.text);
  }
}

/** As the language spells things. */
export const PLAIN_NOTATION: Omit<Notation, 'variable' | 'parameter'> = {
  number: String,
  part: (k) => `part${k + 1}`,
  bracket: (text) => `(${text})`,
  times: (left, right) => `${left}*${right}`,
  power: (base, exponent, isSimple) => `${base}^${isSimple ? exponent : `(${exponent})`}`,
  call: (name, args) => (name === 'step' ? `(if ${args[0]} >= 0 then 1 else 0)` : `${name}(${args.join(', ')})`),
};
