import { getOrInsert } from '../../../base/group';
import {
  divide,
  exactly,
  intersect,
  type Interval,
  isEmpty,
  NONNEGATIVE,
  REALS,
  subtract,
} from '../../../numeric/interval-arithmetic';
import { domainOf } from '../../../numeric/calculus';
import type { Algebra } from './algebra';
import { constantOf, type Form, memoised, type Part, partsUnder, termsOf } from './form';
import { CoefficientSum } from './coefficient-sum';

/** The number c for which a = c·b, if both are affine and there is one. */
export function ratioOf(a: Form, b: Form): number | undefined {
  if (a === b) return 1;
  if (!isParallel(a, b)) return undefined;
  const ratio = leadOf(a) / leadOf(b);
  return constantOf(a) === ratio * constantOf(b) ? ratio : undefined;
}

/** Whether both are affine, and each is a function of the other. */
export function isParallel(a: Form, b: Form): boolean {
  return a.degree === 1 && b.degree === 1 && directionOf(a) === directionOf(b);
}

function leadOf(affine: Form): number {
  return affine.kind === 'sum' ? affine.weights[0] : 1;
}

const directions = new WeakMap<Form, string>();

/** The same for affine forms that are functions of each other. */
function directionOf(affine: Form): string {
  const spelt = ([variable, weight]: Part): string => `${variable.id}:${weight / leadOf(affine)}`;
  return getOrInsert(directions, affine, () => termsOf(affine).map(spelt).join());
}

/** Whether a form is over symbols, whose region is a plain box with an inside. */
export function isAbstract(form: Form): boolean {
  let leaf = form;
  while (leaf.kind !== 'variable') {
    const next = leaf.args.find((arg) => arg.degree > 0);
    if (!next) return false;
    leaf = next;
  }
  return leaf.index < 0;
}

/** Replaces forms by others, wherever they stand. */
export function substitute(algebra: Algebra, root: Form, replacement: (form: Form) => Form | undefined): Form {
  const visit = memoised((form): Form => replacement(form) ?? algebra.rebuild(form, form.args.map(visit)));
  return visit(root);
}

/**
 * The form as a function of symbols that stand for affine functions: first for its largest affine parts, then for its
 * variables. If that function is convex on the box of their ranges, so is the form.
 */
export function abstractions(algebra: Algebra, form: Form): Form[] {
  return [...new Set([abstraction(algebra, form, true), abstraction(algebra, form, false)])].filter(
    (each) => each !== undefined,
  );
}

function neededOfArg(form: Form, k: number): Interval {
  if (form.kind === 'call') return domainOf(form.name);
  return form.kind === 'product' && !Number.isInteger(form.powers[k]) ? NONNEGATIVE : REALS;
}

function linearPart(algebra: Algebra, form: Form): Form {
  return algebra.sum(termsOf(form).filter(([term]) => term.degree === 1));
}

function abstraction(algebra: Algebra, root: Form, keepsSums: boolean): Form | undefined {
  const isUnit = (form: Form): boolean => form.degree === 1 && (keepsSums || termsOf(form).length === 1);
  /** By direction: the affine form that gets a symbol, and the symbol's range. */
  const chosen = new Map<string, { affine: Form; range: Interval }>();
  const use = (affine: Form, needed: Interval): void => {
    if (!isUnit(affine)) return;
    const own = intersect(affine.range, needed);
    const first = chosen.get(directionOf(affine));
    if (!first) {
      chosen.set(directionOf(affine), { affine, range: own });
    } else if (needed !== REALS) {
      const { ratio, offset } = inTermsOf(affine, first.affine);
      first.range = intersect(first.range, divide(subtract(needed, exactly(offset)), exactly(ratio)));
    }
  };
  const parts = isUnit(root) ? [] : partsUnder([root], isUnit);
  for (const form of parts) {
    if (form.kind === 'sum' && keepsSums) use(linearPart(algebra, form), REALS);
    else form.args.forEach((arg, k) => use(arg, neededOfArg(form, k)));
  }
  if ([...chosen.values()].some(({ range }) => isEmpty(range))) return undefined;

  const symbols = new Map([...chosen].map(([direction, { range }], slot) => [direction, algebra.symbol(slot, range)]));
  const visit = memoised((form): Form => {
    const found = isUnit(form) ? chosen.get(directionOf(form)) : undefined;
    if (found) {
      const { ratio, offset } = inTermsOf(form, found.affine);
      return algebra.sum([[symbols.get(directionOf(form)) as Form, ratio]], offset);
    }
    if (form.kind === 'variable') return algebra.opaque();
    if (form.kind !== 'sum' || !keepsSums || form.degree === 0) return algebra.rebuild(form, form.args.map(visit));
    const curved = termsOf(form)
      .filter(([term]) => term.degree > 1)
      .map(([term, weight]): Part => [visit(term), weight]);
    return algebra.sum([[visit(linearPart(algebra, form)), 1], ...curved], form.constant);
  });
  return visit(root);
}

/** For affine forms of one direction: a = ratio·b + offset. */
export function inTermsOf(a: Form, b: Form): { ratio: number; offset: number } {
  const ratio = leadOf(a) / leadOf(b);
  return { ratio, offset: new CoefficientSum().add(constantOf(a)).add(-ratio * constantOf(b)).value };
}
