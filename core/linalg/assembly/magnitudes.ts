// The loops over the derivatives' entries behind certificate/magnitudes.ts, whose names these are.
import { Floats, Ints } from './arrays';
import { newFloats } from './workspace';

export function addRowTerms(
  rowTerms: Floats, rowUnit: Floats, reducedCost: Floats, columnTerms: Floats, columnReach: Floats,
  rowCount: i32, start: Ints, index: Ints, value: Floats, rowValues: Floats, sizes: Floats, y: Floats, steepestShare: f64,
): void {
  for (let i = 0; i < rowCount; i++) {
    const end = start[i + 1];
    const steepest = steepestShare * (1 + abs(rowValues[i]));
    let terms = 0.0;
    let largest = 0.0;
    for (let p = start[i]; p < end; p++) {
      const size = abs(value[p]);
      if (!(size < Infinity)) continue;
      terms += (size < steepest ? size : steepest) * sizes[index[p]];
      if (size > largest) largest = size;
    }
    const unit = min(1.0, largest);
    const multiplier = y[i];
    rowUnit[i] = unit;
    rowTerms[i] = terms;
    for (let p = start[i]; p < end; p++) {
      const j = index[p];
      const size = abs(value[p]);
      if (size > unit * columnReach[j]) columnReach[j] = size / unit;
      if (multiplier === 0) continue;
      reducedCost[j] -= value[p] * multiplier;
      columnTerms[j] += size * abs(multiplier);
    }
  }
}

/** Returns xᵀHx. With a leeway of 0, no cross term counts as that of a definite matrix. */
export function addCurvatureTerms(
  columnTerms: Floats, curvature: Floats, rowCount: i32, start: Ints, index: Ints, value: Floats, x: Floats, sizes: Floats, leeway: f64,
): f64 {
  const diagonal = newFloats(rowCount);
  for (let j = 0; j < rowCount; j++) {
    const last = start[j + 1] - 1;
    if (last >= start[j] && index[last] === j && isFinite(value[last])) diagonal[j] = abs(value[last]);
  }
  let bend = 0.0;
  for (let j = 0; j < rowCount; j++) {
    for (let p = start[j], end = start[j + 1]; p < end; p++) {
      const k = index[p];
      const size = abs(value[p]);
      if (!(size < Infinity)) continue;
      bend += (k === j ? 1.0 : 2.0) * value[p] * x[j] * x[k];
      columnTerms[j] += size * sizes[k];
      if (k !== j) columnTerms[k] += size * sizes[j];
      // Between variables of very different sizes, a cross term of a definite Hessian says nothing of the flatter one's unit.
      const isDefinite = leeway > 0 && size * size <= leeway * diagonal[j] * diagonal[k];
      const ofRow = isDefinite ? diagonal[j] : size;
      const ofColumn = isDefinite ? diagonal[k] : size;
      if (ofRow > curvature[j]) curvature[j] = ofRow;
      if (ofColumn > curvature[k]) curvature[k] = ofColumn;
    }
  }
  return bend;
}
