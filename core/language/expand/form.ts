import type { Span } from '../../base/source';
import { type Coefficients, eachTerm } from '../../model/expression/expand';
import type { Expr } from '../../model/expression/expression';
import { Total } from '../evaluate/arithmetic';
import type { Interpreter } from '../evaluate/interpreter';
import { exprOf, Formula, isQuantity, plain, type Numeric, type Quantity } from '../evaluate/values';

/** Gathers one row or objective at a time: its constant, a coefficient for each variable, and its other terms. */
export class Form {
  private readonly weights: Float64Array;
  private readonly isTouched: Uint8Array;
  private readonly touched: Int32Array;
  private count = 0;
  private isSorted = true;
  /** What a coefficient has besides its entry in `weights`. */
  private readonly formulas = new Map<number, Quantity>();
  private constant?: Total;
  private nonlinear?: Total;
  private readonly quantities: Omit<Coefficients<Quantity>, 'multiply'> = {
    one: 1,
    scale: (weight, by) => this.interpreter.arithmetic.times(weight, by, this.span),
    times: (weight, by) => this.interpreter.arithmetic.times(weight, this.quantityOf(by), this.span),
    divide: (weight, by) => this.interpreter.arithmetic.divide(weight, this.quantityOf(by), this.span),
    add: (a, b) => this.interpreter.arithmetic.add(a, b, 1, this.span),
  };

  /** `span` is that of the body being gathered. */
  constructor(
    private readonly interpreter: Interpreter,
    variableCount: number,
    public span: Span,
  ) {
    this.weights = new Float64Array(variableCount);
    this.isTouched = new Uint8Array(variableCount);
    this.touched = new Int32Array(variableCount);
  }

  addVariable(index: number, weight: Quantity): void {
    const { weights, touched, formulas } = this;
    const { arithmetic } = this.interpreter;
    if (!this.isTouched[index]) {
      this.isTouched[index] = 1;
      if (this.count > 0 && touched[this.count - 1] > index) this.isSorted = false;
      touched[this.count++] = index;
    }
    if (typeof weight === 'number' && (!arithmetic.exact || weights[index] === 0)) weights[index] += weight;
    else
      formulas.set(
        index,
        formulas.has(index) ? arithmetic.add(formulas.get(index) ?? 0, weight, 1, this.span) : weight,
      );
  }

  addConstant(value: Quantity): void {
    (this.constant ??= new Total(this.interpreter.arithmetic, this.span)).add(value, 1);
  }

  /** Takes the linear part out of an expression. A shared node is visited once, with all the weight that reaches it. */
  add(root: Numeric, weight: Quantity): void {
    if (isQuantity(root)) this.addConstant(this.interpreter.arithmetic.times(weight, root, this.span));
    else this.interpreter.budget.step(this.span, eachTerm(root, weight, this.quantities, this.addTerm));
  }

  /** Hands over the coefficients that are not plain zeros, in the order of their variables, and is then empty again. */
  finish(take: (index: number, coefficient: Quantity) => void): { constant: Quantity; nonlinear?: Expr } {
    const { weights, touched, formulas, count, span } = this;
    if (!this.isSorted) touched.subarray(0, count).sort();
    for (let k = 0; k < count; k++) {
      const index = touched[k];
      const formula = formulas.size > 0 ? formulas.get(index) : undefined;
      const coefficient =
        formula === undefined
          ? weights[index]
          : weights[index] === 0
            ? formula
            : this.interpreter.arithmetic.add(formula, weights[index], 1, span);
      if (coefficient !== 0) take(index, coefficient);
      weights[index] = this.isTouched[index] = 0;
    }
    const parts = {
      constant: (this.constant?.result() ?? 0) as Quantity,
      nonlinear: this.nonlinear && exprOf(this.nonlinear.result()),
    };
    if (formulas.size > 0) formulas.clear();
    this.count = 0;
    this.isSorted = true;
    this.constant = this.nonlinear = undefined;
    return parts;
  }

  private readonly addTerm = (node: Expr, weight: Quantity): void => {
    const { arithmetic } = this.interpreter;
    if (node.op === 'variable') return this.addVariable(node.index, weight);
    if (node.degree === 0) return this.addConstant(this.quantities.times(weight, node));
    if (weight === 0) return;
    arithmetic.finite(plain(weight), this.span);
    const term = arithmetic.times(weight, node, node.span ?? this.span);
    (this.nonlinear ??= new Total(arithmetic, this.span)).add(term, 1);
  };

  private quantityOf(node: Expr): Quantity {
    return node.op === 'constant' && node.text === undefined
      ? node.value
      : new Formula(this.interpreter.results.valueOf(node), node);
  }
}
