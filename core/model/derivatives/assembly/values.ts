// The forward pass: every step's value, and from those the rows'.
import { Floats, Ints } from '../../../linalg/assembly/arrays';
import { multiply } from '../../../linalg/assembly/vectors';
import { ENTROPY, GIVEN, LIFT, MAX, MIN, POWER, PRODUCT, QUOTIENT, SHIFT, SUM, VARIABLE } from '../steps';
import { areFinite, Tape } from './tape';

/** A power or a function. They are the host's, so that each is defined once. */
@external('host', 'operate')
declare function operate(kind: i32, a: f64, b: f64): f64;

/** In a longer sum, rounding errors can add up to more than a solution's tolerance allows. */
const LONG_SUM = 32;

/** Also writes the lifted variables into `x`. Returns whether the rows are finite. */
export function findValues(tape: Tape): bool {
  evaluateSteps(tape);
  const x = tape.x;
  const rows = tape.rowValues;
  multiply(tape.objectiveRow + 1, tape.slopeStart, tape.slopeIndex, tape.linear, x, rows);
  for (let k = 0; k < tape.quadraticCount; k++)
    rows[tape.quadraticRow[k]] += tape.quadratic[k] * x[tape.quadraticI[k]] * x[tape.quadraticJ[k]];
  for (let k = 0; k < tape.curvedCount; k++) rows[tape.curvedRow[k]] += tape.curved[k] * tape.value[tape.rootSteps[k]];
  for (let i = 0; i <= tape.objectiveRow; i++) rows[i] += tape.offsets[i];
  return areFinite(rows, tape.objectiveRow + 1);
}

function evaluateSteps(tape: Tape): void {
  const argStart = tape.argStart;
  const args = tape.args;
  const value = tape.value;
  const weights = tape.first;
  for (let step = 0, count = tape.stepCount; step < count; step++) {
    const kind = tape.kinds[step];
    if (kind === GIVEN) continue;
    if (kind === VARIABLE) {
      value[step] = tape.x[tape.support[tape.supportStart[step]]];
      continue;
    }
    const p = argStart[step];
    const end = argStart[step + 1];
    const a = end > p ? value[args[p]] : 0.0;
    const b = end > p + 1 ? value[args[p + 1]] : 0.0;
    let y = a;
    switch (kind) {
      case LIFT:
        tape.x[tape.support[tape.supportStart[step]]] = a;
        break;
      case SUM:
        y = 0;
        if (end - p > LONG_SUM) y = compensatedSum(weights, value, args, p, end);
        else for (let q = p; q < end; q++) y += weights[q] * value[args[q]];
        break;
      case PRODUCT:
        y = a * b;
        break;
      case ENTROPY:
        y = (a === 0 && abs(b) === Infinity) || (b === 0 && abs(a) === Infinity) ? 0 : a * b;
        break;
      case QUOTIENT:
        y = a / b;
        break;
      case MIN:
        for (let q = p; q < end; q++) y = min(y, value[args[q]]);
        break;
      case MAX:
      case SHIFT:
        for (let q = p; q < end; q++) y = max(y, value[args[q]]);
        break;
      case POWER:
        y = b === 2 ? a * a : b === 3 ? a * a * a : b === 4 ? a * a * (a * a) : operate(kind, a, b);
        break;
      default:
        y = operate(kind, a, b);
    }
    value[step] = y;
  }
}

/** Knuth's two-sum keeps what each addition rounds off. */
function compensatedSum(weights: Floats, value: Floats, args: Ints, from: i32, to: i32): f64 {
  let total = 0.0;
  let lost = 0.0;
  for (let q = from; q < to; q++) {
    const term = weights[q] * value[args[q]];
    const next = total + term;
    const added = next - total;
    lost += total - (next - added) + (term - added);
    total = next;
  }
  return isFinite(total) ? total + lost : total;
}
