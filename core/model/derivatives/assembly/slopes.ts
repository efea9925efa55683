// Every step's sparse gradient, at the point last evaluated, and from those the rows' slopes.
import { ENTROPY, GIVEN, LIFT, MAX, MIN, POWER, PRODUCT, QUOTIENT, SHIFT, SUM, VARIABLE } from '../steps';
import { areFinite, clear, Tape } from './tape';

/** Sets the derivatives of a power or a function in its own arguments: from `first[p]` and from `second[q]` on. */
@external('host', 'differentiate')
declare function differentiateByHost(kind: i32, a: f64, b: f64, y: f64, p: i32, q: i32): void;

/** Returns whether they are all finite. */
export function findSlopes(tape: Tape): bool {
  differentiateSteps(tape);
  const slopes = tape.slopes;
  const place = tape.varyingPlace;
  const count = tape.slopeStart[tape.objectiveRow + 1];
  memory.copy(slopes.at(0), tape.linear.at(0), (count as usize) << 3);
  let next = 0;
  for (let k = 0; k < tape.quadraticCount; k++, next += 2) {
    slopes[place[next]] += tape.quadratic[k] * tape.x[tape.quadraticJ[k]];
    slopes[place[next + 1]] += tape.quadratic[k] * tape.x[tape.quadraticI[k]];
  }
  for (let k = 0; k < tape.curvedCount; k++) next = addGradient(tape, tape.rootSteps[k], tape.curved[k], next);
  for (let k = 0; k < tape.liftCount; k++) {
    slopes[place[next]] = -1;
    next = addGradient(tape, tape.args[tape.argStart[tape.lifts[k]]], 1, next + 1);
  }
  clear(tape.objectiveGradient, tape.variableCount);
  for (let p = tape.slopeStart[tape.objectiveRow]; p < count; p++) tape.objectiveGradient[tape.slopeIndex[p]] = slopes[p];
  return areFinite(slopes, count);
}

@inline
function addGradient(tape: Tape, step: i32, scale: f64, first: i32): i32 {
  let next = first;
  for (let p = tape.supportStart[step], end = tape.supportStart[step + 1]; p < end; p++, next++)
    tape.slopes[tape.varyingPlace[next]] += scale * tape.gradient[p];
  return next;
}

function differentiateSteps(tape: Tape): void {
  const argStart = tape.argStart;
  const args = tape.args;
  const supportStart = tape.supportStart;
  const scatter = tape.scatter;
  const gradient = tape.gradient;
  clear(gradient, supportStart[tape.stepCount]);
  for (let step = 0, next = 0, count = tape.stepCount; step < count; step++) {
    const kind = tape.kinds[step];
    const isHeld = tape.anyFixed !== 0 && isPinned(tape, step);
    tape.pinned[step] = isHeld ? 1 : 0;
    if (kind === VARIABLE || kind === LIFT) gradient[supportStart[step]] = 1;
    if (kind === VARIABLE || kind === LIFT || kind === GIVEN || kind === SHIFT) continue;
    if (kind !== SUM) differentiateLocally(tape, step, kind);
    for (let p = argStart[step], last = argStart[step + 1]; p < last; p++) {
      const slope = tape.first[p];
      for (let q = supportStart[args[p]], end = supportStart[args[p] + 1]; q < end; q++, next++) {
        const term = slope * gradient[q];
        if (!isHeld || (slope !== 0 && (tape.isFixed[tape.support[q]] !== 0 || isFinite(term)))) gradient[scatter[next]] += term;
      }
    }
  }
}

function isPinned(tape: Tape, step: i32): bool {
  const kind = tape.kinds[step];
  if (kind === VARIABLE) return tape.isFixed[tape.support[tape.supportStart[step]]] !== 0;
  let all = true;
  for (let p = tape.argStart[step]; p < tape.argStart[step + 1]; p++) {
    const annuls = kind === PRODUCT || kind === ENTROPY || (kind === QUOTIENT && p === tape.argStart[step]);
    if (tape.pinned[tape.args[p]] === 0) all = false;
    else if (annuls && tape.value[tape.args[p]] === 0) return true;
  }
  return all;
}

@inline
function differentiateLocally(tape: Tape, step: i32, kind: i32): void {
  const p = tape.argStart[step];
  const q = 3 * step;
  const a = tape.value[tape.args[p]];
  const b = tape.argStart[step + 1] > p + 1 ? tape.value[tape.args[p + 1]] : 0.0;
  if (kind === PRODUCT || kind === ENTROPY) {
    tape.first[p] = b;
    tape.first[p + 1] = a;
    tape.second[q + 1] = 1;
  } else if (kind === POWER && b === 2) {
    tape.first[p] = 2 * a;
    tape.second[q] = 2;
  } else if (kind === MIN || kind === MAX) differentiateExtremum(tape, step);
  else differentiateByHost(kind, a, b, tape.value[step], p, q);
}

/** A kink has no derivative. NaN there keeps it from passing for a stationary point. */
function differentiateExtremum(tape: Tape, step: i32): void {
  const from = tape.argStart[step];
  const to = tape.argStart[step + 1];
  const own = tape.value[step];
  let ties = 0;
  for (let p = from; p < to; p++) if (tape.value[tape.args[p]] === own) ties++;
  for (let p = from; p < to; p++) tape.first[p] = tape.value[tape.args[p]] !== own ? 0.0 : ties === 1 ? 1.0 : NaN;
}
