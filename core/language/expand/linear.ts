import type { Interpreter } from '../evaluate/interpreter';
import type { Quantity } from '../evaluate/values';
import { isKind } from '../resolve/symbols';
import type { Expression, Product } from '../syntax/tree';
import type { Form } from './form';

/** Adds an expression, times a weight, to a form. */
export type Adder = (weight: Quantity) => void;

export function varies(interpreter: Interpreter, node: Expression): boolean {
  return interpreter.resolution.shapes.get(node)?.kind === 'varying';
}

/** What is linear as written goes straight into the form, and never becomes a graph. */
export function compileAdder(interpreter: Interpreter, form: Form, node: Expression): Adder {
  const adder = varies(interpreter, node) ? compileLinear(interpreter, form, node) : undefined;
  if (adder) return adder;
  const evaluate = interpreter.compile.numeric(node);
  return (weight) => form.add(evaluate(), weight);
}

function compileLinear(interpreter: Interpreter, form: Form, node: Expression): Adder | undefined {
  switch (node.kind) {
    case 'reference': {
      const entity = interpreter.resolution.symbols.get(node);
      if (!isKind(entity, 'var') || entity.isDefined) return undefined;
      const [store, subscripts] = [interpreter.store(entity), interpreter.compile.tuple(node.subscripts)];
      return (weight) => form.addVariable(store.indexOf(subscripts(), node.span), weight);
    }
    case 'sum': {
      const terms = node.terms.map((term) => compileAdder(interpreter, form, term));
      return (weight) => {
        let negated: Quantity | undefined;
        for (let k = 0; k < terms.length; k++)
          terms[k](node.signs[k] > 0 ? weight : (negated ??= interpreter.arithmetic.times(weight, -1, node.span)));
      };
    }
    case 'product':
      return compileScaled(interpreter, form, node);
    case 'iterated': {
      if (node.operator !== 'sum') return undefined;
      const [loop, term] = [interpreter.compile.loop(node.indexing), compileAdder(interpreter, form, node.body)];
      return (weight) => void loop.each(() => term(weight));
    }
    case 'if': {
      if (varies(interpreter, node.condition)) return undefined;
      const [test, then] = [interpreter.compile.test(node.condition), compileAdder(interpreter, form, node.then)];
      const otherwise = node.otherwise && compileAdder(interpreter, form, node.otherwise);
      return (weight) => (test() ? then(weight) : otherwise?.(weight));
    }
    default:
      return undefined;
  }
}

function compileScaled(interpreter: Interpreter, form: Form, { factors, divides, span }: Product): Adder | undefined {
  const { arithmetic } = interpreter;
  const place = factors.findIndex((factor) => varies(interpreter, factor));
  if (divides[place] || factors.findLastIndex((factor) => varies(interpreter, factor)) !== place) return undefined;
  const term = compileAdder(interpreter, form, factors[place]);
  const scales = factors.map((factor, k) => (k === place ? undefined : interpreter.compile.quantity(factor)));
  return (weight) => {
    let scale: Quantity = 1;
    for (let k = 0; k < scales.length; k++) {
      const factor = scales[k]?.() ?? 1;
      scale = divides[k] ? arithmetic.divide(scale, factor, span) : arithmetic.times(scale, factor, span);
    }
    term(arithmetic.times(weight, arithmetic.finite(scale, span), span));
  };
}
