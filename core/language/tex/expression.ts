// Typesets expressions as they are written, with their sums and sets.
import { texBracket, texCall, texName, texNumber, texText, texTimes } from '../../formats/write/tex-notation';
import { LEVEL } from '../syntax/expressions';
import type {
  Binary,
  BinaryOperator,
  Conditional,
  Expression,
  Indexing,
  Iterated,
  Iterator,
  Product,
} from '../syntax/tree';

const ATOM = LEVEL.power + 1;
/** An iterated operator reaches to the end of its term, so it needs brackets before another factor. */
const OPEN_PRODUCT = LEVEL.product - 0.5;

export const BINARY: Record<BinaryOperator, readonly [tex: string, level: number]> = {
  '<': ['<', LEVEL.comparison],
  '<=': ['\\le', LEVEL.comparison],
  '=': ['=', LEVEL.comparison],
  '<>': ['\\ne', LEVEL.comparison],
  '>=': ['\\ge', LEVEL.comparison],
  '>': ['>', LEVEL.comparison],
  in: ['\\in', LEVEL.comparison],
  within: ['\\subseteq', LEVEL.comparison],
  union: ['\\cup', LEVEL.union],
  diff: ['\\setminus', LEVEL.union],
  symdiff: ['\\mathbin{\\triangle}', LEVEL.union],
  inter: ['\\cap', LEVEL.inter],
  cross: ['\\times', LEVEL.cross],
  and: ['\\land', LEVEL.and],
  or: ['\\lor', LEVEL.or],
  '==>': ['\\Rightarrow', LEVEL.implication],
  '<==': ['\\Leftarrow', LEVEL.implication],
  '<==>': ['\\Leftrightarrow', LEVEL.equivalence],
  else: ['\\mathbin{\\text{else}}', LEVEL.or],
  div: ['\\mathbin{\\text{div}}', LEVEL.product],
  mod: ['\\bmod', LEVEL.product],
  less: ['\\mathbin{\\text{less}}', LEVEL.sum],
  '&': ['\\mathbin{\\&}', LEVEL.concatenation],
  '^': ['^', LEVEL.power],
};
const ITERATORS: Record<Exclude<Iterator, 'setof'>, string> = {
  sum: '\\sum',
  prod: '\\prod',
  min: '\\min',
  max: '\\max',
  forall: '\\bigwedge',
  exists: '\\bigvee',
  alldiff: '\\operatorname*{alldiff}',
  count: '\\#',
  union: '\\bigcup',
  inter: '\\bigcap',
};

type Typeset = readonly [tex: string, level: number];

/** In brackets, unless it binds at least as tightly as `lowest`. */
export function texOf(node: Expression, lowest = 0): string {
  const [tex, level] = typeset(node);
  return level >= lowest ? tex : texBracket(tex);
}

/** Cut before each outermost sign. */
export function texTerms(node: Expression): string[] {
  if (node.kind !== 'sum') return [texOf(node)];
  return node.terms.map(
    (term, k) =>
      (node.signs[k] < 0 ? '- ' : k > 0 ? '+ ' : '') +
      texOf(term, k === 0 && node.signs[0] > 0 ? LEVEL.sum : OPEN_PRODUCT),
  );
}

/** As `i ∈ I, j ∈ J : i < j`. */
export function texIndexing({ entries, condition }: Indexing): string {
  const ranges = entries
    .map(({ pattern, set }) => (pattern ? `${tuple(pattern)} \\in ${texOf(set)}` : texOf(set)))
    .join(',\\, ');
  return [ranges, condition && texOf(condition)].filter(Boolean).join(' : ');
}

function tuple(items: readonly Expression[]): string {
  return items.length === 1 ? texOf(items[0]) : `(${texOfAll(items).join(', ')})`;
}

function texOfAll(items: readonly Expression[]): string[] {
  return items.map((item) => texOf(item));
}

function typeset(node: Expression): Typeset {
  switch (node.kind) {
    case 'number':
      return [texNumber(node.value), String(node.value).includes('e') ? LEVEL.product : ATOM];
    case 'string':
      return [texText(node.value), ATOM];
    case 'reference':
      return [
        texName(node.name.text, texOfAll(node.subscripts)) + (node.suffix ? texText(`.${node.suffix.text}`) : ''),
        ATOM,
      ];
    case 'call': {
      if (node.name.text !== 'numberof') return [texCall(node.name.text, texOfAll(node.args)), LEVEL.power];
      const [wanted, ...items] = texOfAll(node.args);
      return [`\\operatorname{numberof} ${wanted} \\text{ in } ${texBracket(items.join(', '))}`, OPEN_PRODUCT];
    }
    case 'sum':
      return [texTerms(node).join(' '), LEVEL.sum];
    case 'product':
      return product(node);
    case 'binary':
      return binary(node);
    case 'not':
      return [`\\lnot ${texOf(node.operand, ATOM)}`, LEVEL.not];
    case 'range':
      return [
        `\\{${[texOf(node.from), ...(node.step ? [`${texOf(node.from)} + ${texOf(node.step, LEVEL.product)}`] : []), '\\dots', texOf(node.to)].join(', ')}\\}`,
        ATOM,
      ];
    case 'tuple':
      return [tuple(node.items), ATOM];
    case 'if':
      return [`\\begin{cases} ${cases(node).join(' \\\\ ')} \\end{cases}`, LEVEL.sum];
    case 'iterated':
      return iterated(node);
    case 'interval':
      return [
        `${node.whole ? '\\mathbb{Z} \\cap ' : ''}${node.open[0] ? '(' : '{[}'}${texOf(node.from)}, ${texOf(node.to)}${node.open[1] ? ')' : ']'}`,
        LEVEL.inter,
      ];
    case 'indexing':
      return [`\\{${texIndexing(node)}\\}`, ATOM];
    case 'piecewise': {
      const [breakpoints, slopes] = [node.breakpoints, node.slopes].map((items) => texOfAll(items).join(', '));
      return [
        `\\langle\\!\\langle ${breakpoints};\\ ${slopes} \\rangle\\!\\rangle\\, ${tuple([node.argument, node.zero ?? []].flat())}`,
        OPEN_PRODUCT,
      ];
    }
    case 'missing':
      return ['?', ATOM];
  }
}

function product({ factors, divides }: Product): Typeset {
  const joined = (side: readonly Expression[]): string =>
    side.map((factor, k) => texOf(factor, k === side.length - 1 ? OPEN_PRODUCT : LEVEL.product)).reduce(texTimes);
  const above = factors.filter((_, k) => !divides[k]);
  const below = factors.filter((_, k) => divides[k]);
  if (below.length === 0) return [joined(above), above.at(-1)?.kind === 'iterated' ? OPEN_PRODUCT : LEVEL.product];
  const [top, bottom] = [above, below].map((side) => (side.length === 1 ? texOf(side[0]) : joined(side)));
  return [`\\frac{${top}}{${bottom}}`, LEVEL.power];
}

function binary({ operator, left, right }: Binary): Typeset {
  const [sign, level] = BINARY[operator];
  if (operator === '^') return [`${texOf(left, ATOM)}^{${texOf(right)}}`, level];
  // Set side by side, a·(b mod c) would read as (a·b) mod c.
  return [`${texOf(left, level)} ${sign} ${texOf(right, level + 1)}`, level === LEVEL.product ? LEVEL.sum : level];
}

function cases({ condition, then, otherwise }: Conditional): string[] {
  const rest =
    otherwise?.kind === 'if' ? cases(otherwise) : [`${otherwise ? texOf(otherwise) : 0} & \\text{otherwise}`];
  return [`${texOf(then)} & \\text{if } ${texOf(condition)}`, ...rest];
}

function iterated({ operator, indexing, body }: Iterated): Typeset {
  if (operator === 'setof') return [`\\{${texOf(body)} \\mid ${texIndexing(indexing)}\\}`, ATOM];
  return [`${ITERATORS[operator]}_{${texIndexing(indexing)}} ${texOf(body, OPEN_PRODUCT)}`, OPEN_PRODUCT];
}
