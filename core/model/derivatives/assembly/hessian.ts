// A backward pass gives every step its adjoint. The Hessian is the sum over steps of adjoint × own curvature × the arguments' gradients.
import { BLOCK_FIELDS, SHIFT } from '../steps';
import { areFinite, clear, Tape } from './tape';

/** That of −y·c, where the objective's y is last. Also writes the lifted rows' y. Returns whether it is finite. */
export function findHessian(tape: Tape): bool {
  const y = tape.y;
  clear(tape.hessian, tape.hessianCount);
  for (let k = 0; k < tape.quadraticCount; k++) {
    const count = tape.quadraticI[k] === tape.quadraticJ[k] ? 2.0 : 1.0;
    tape.hessian[tape.hessianPlace[k]] -= y[tape.quadraticRow[k]] * tape.quadratic[k] * count;
  }
  clear(tape.adjoint, tape.stepCount);
  for (let k = 0; k < tape.curvedCount; k++) tape.adjoint[tape.rootSteps[k]] -= y[tape.curvedRow[k]] * tape.curved[k];
  propagateAdjoints(tape);
  for (let k = 0; k < tape.liftCount; k++) y[tape.objectiveRow - tape.liftCount + k] = -tape.adjoint[tape.lifts[k]];
  addBlocks(tape);
  return areFinite(tape.hessian, tape.hessianCount);
}

function propagateAdjoints(tape: Tape): void {
  const adjoint = tape.adjoint;
  const args = tape.args;
  const first = tape.first;
  for (let step = tape.stepCount - 1; step >= 0; step--) {
    if (tape.pinned[step] !== 0 && !isFinite(adjoint[step])) adjoint[step] = 0;
    const own = adjoint[step];
    if (own === 0 || tape.kinds[step] === SHIFT) continue;
    for (let p = tape.argStart[step], end = tape.argStart[step + 1]; p < end; p++) adjoint[args[p]] += own * first[p];
  }
}

/** In the order in which `listHessian` lists their entries. */
function addBlocks(tape: Tape): void {
  const support = tape.support;
  const supportStart = tape.supportStart;
  const gradient = tape.gradient;
  const hessian = tape.hessian;
  const place = tape.hessianPlace;
  for (let k = 0, next = tape.quadraticCount; k < tape.blockCount; k++) {
    const block = tape.blocks.from(BLOCK_FIELDS * k);
    const step = block[0];
    const isMixed = block[3] === 1;
    const weight = tape.adjoint[step] === 0 ? 0.0 : tape.adjoint[step] * tape.second[3 * step + block[3]];
    const isPinned = tape.pinned[step] !== 0;
    const from = supportStart[block[2]];
    for (let p = supportStart[block[1]], last = supportStart[block[1] + 1]; p < last; p++) {
      const end = isMixed ? supportStart[block[2] + 1] : p + 1;
      const scale = weight * gradient[p];
      for (let q = from; q < end && weight !== 0; q++) {
        const entry = scale * gradient[q];
        if (!isPinned || isFinite(entry)) hessian[place[next + q - from]] += isMixed && support[p] === support[q] ? 2 * entry : entry;
      }
      next += end - from;
    }
  }
}
