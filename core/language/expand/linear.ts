import { compileNumeric, compileQuantity, compileTest, compileTuple } from '../evaluate/compile';
import { Loop } from '../evaluate/loop';
import type { Run } from '../evaluate/run';
import type { Quantity } from '../evaluate/values';
import { isKind } from '../resolve/symbols';
import type { Expression, Product } from '../syntax/tree';
import type { Form } from './form';

/** Adds an expression, times a weight, to a form. */
export type Adder = (weight: Quantity) => void;

export function varies(run: Run, node: Expression): boolean {
  return run.resolution.shapes.get(node)?.kind === 'varying';
}

/** What is linear as written goes straight into the form, and never becomes a graph. */
export function compileAdder(run: Run, form: Form, node: Expression): Adder {
  const adder = varies(run, node) ? compileLinear(run, form, node) : undefined;
  if (adder) return adder;
  const evaluate = compileNumeric(run, node);
  return (weight) => form.add(evaluate(), weight);
}

function compileLinear(run: Run, form: Form, node: Expression): Adder | undefined {
  switch (node.kind) {
    case 'reference': {
      const entity = run.resolution.symbols.get(node);
      if (!isKind(entity, 'var') || entity.isDefined) return undefined;
      const [store, subscripts] = [run.variable(entity), compileTuple(run, node.subscripts)];
      return (weight) => form.addVariable(store.indexOf(subscripts(), node.span), weight);
    }
    case 'sum': {
      const terms = node.terms.map((term) => compileAdder(run, form, term));
      return (weight) => {
        let negated: Quantity | undefined;
        for (let k = 0; k < terms.length; k++)
          terms[k](node.signs[k] > 0 ? weight : (negated ??= run.arithmetic.times(weight, -1, node.span)));
      };
    }
    case 'product':
      return compileScaled(run, form, node);
    case 'iterated': {
      if (node.operator !== 'sum') return undefined;
      const [loop, term] = [new Loop(run, node.indexing), compileAdder(run, form, node.body)];
      return (weight) => void loop.each(() => term(weight));
    }
    case 'if': {
      const [test, then] = [compileTest(run, node.condition), compileAdder(run, form, node.then)];
      const otherwise = node.otherwise && compileAdder(run, form, node.otherwise);
      return (weight) => (test() ? then(weight) : otherwise?.(weight));
    }
    default:
      return undefined;
  }
}

function compileScaled(run: Run, form: Form, { factors, divides, span }: Product): Adder | undefined {
  const { arithmetic } = run;
  const place = factors.findIndex((factor) => varies(run, factor));
  if (divides[place] || factors.findLastIndex((factor) => varies(run, factor)) !== place) return undefined;
  const term = compileAdder(run, form, factors[place]);
  const scales = factors.map((factor, k) => (k === place ? undefined : compileQuantity(run, factor)));
  return (weight) => {
    let scale: Quantity = 1;
    for (let k = 0; k < scales.length; k++) {
      const factor = scales[k]?.() ?? 1;
      scale = divides[k] ? arithmetic.divide(scale, factor, span) : arithmetic.times(scale, factor, span);
    }
    term(arithmetic.times(weight, arithmetic.finite(scale, span), span));
  };
}
