// Exponential and power cones, with the primal-dual scaling and the third-order corrector of Dahl and Andersen (2022).
import { type Cone, normOver } from '../../model/program/cones';
import { type Barrier, EXPONENTIAL, Mean, PowerBarrier } from './barriers';
import type { Family, Pair, Scaling } from './family';
import { SETTINGS } from './settings';

/** Nearer than this to the central path, the second secant equation is rounding error. */
const CENTRED = 1e-8;

/** What is kept of each cone: its `Mean`, the shadow −∇f(z), and the lower triangle of L, where ∇²f(z) = L·Lᵀ. */
class Local extends Mean {
  shadow0 = NaN;
  shadow1 = NaN;
  shadow2 = NaN;
  l00 = NaN;
  l10 = NaN;
  l11 = NaN;
  l20 = NaN;
  l21 = NaN;
  l22 = NaN;
  /** Which of s and z tends to 0, once that has been guessed. */
  vanishing?: 's' | 'z' | 'neither';

  constructor(
    readonly first: number,
    readonly barrier: Barrier,
  ) {
    super();
  }

  moveTo(z: Float64Array): void {
    const { barrier, first } = this;
    const [c, u, v] = [z[first], z[first + 1], z[first + 2]];
    barrier.meanAt(u, v, this);
    const { byU, byV } = this;
    const plus = 1 / (this.value + c);
    const minus = barrier.isTwoSided ? 1 / (this.value - c) : 0;
    this.shadow0 = plus - minus;
    this.shadow1 = ((plus + minus) * byU + barrier.weightOfU) / u;
    this.shadow2 = ((plus + minus) * byV + barrier.weightOfV) / v;
    // The first column takes the terms of order 1/μ² with it, so they are never formed.
    this.l00 = Math.sqrt(plus * plus + minus * minus);
    const lean = ((plus + minus) * (plus - minus)) / this.l00;
    const rest = ((2 * plus * minus) / this.l00) ** 2;
    const bend = (plus + minus) * this.bend;
    const pivot = Math.sqrt(bend + rest * byU * byU + barrier.weightOfU);
    const below = (rest * byU * byV - bend) / pivot;
    this.l10 = (lean * byU) / u;
    this.l20 = (lean * byV) / v;
    this.l11 = pivot / u;
    this.l21 = below / v;
    this.l22 = Math.sqrt(Math.max(bend + rest * byV * byV - below * below, 0) + barrier.weightOfV) / v;
  }

  /** out ← L⁻¹·s */
  divide(s: Float64Array, first: number, out: Float64Array): void {
    out[0] = s[first] / this.l00;
    out[1] = (s[first + 1] - this.l10 * out[0]) / this.l11;
    out[2] = (s[first + 2] - this.l20 * out[0] - this.l21 * out[1]) / this.l22;
  }

  /** out ← Lᵀ·z */
  multiply(z: Float64Array, first: number, out: Float64Array): void {
    out[0] = this.l00 * z[first] + this.l10 * z[first + 1] + this.l20 * z[first + 2];
    out[1] = this.l11 * z[first + 1] + this.l21 * z[first + 2];
    out[2] = this.l22 * z[first + 2];
  }
}

const dot = (a: Float64Array, b: Float64Array): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** Room for vectors of one cone. */
const [S, Z, DS, DZ] = [0, 1, 2, 3].map(() => new Float64Array(3));
/** The lower triangle of a matrix of one cone, by rows. */
const H = new Float64Array(6);

function addOuter(v: Float64Array, weight: number): void {
  H[0] += weight * v[0] * v[0];
  H[1] += weight * v[1] * v[0];
  H[2] += weight * v[1] * v[1];
  H[3] += weight * v[2] * v[0];
  H[4] += weight * v[2] * v[1];
  H[5] += weight * v[2] * v[2];
}

/**
 * The BFGS update of μ·∇²f(z) that takes z to s, and the shadow of s to that of z. It is made in the coordinates in which
 * ∇²f(z) is the identity, where nothing is ill-conditioned and z is its own shadow.
 */
function scaleCone(cone: Local, { s, z }: Pair, { start, factor }: Scaling): void {
  const { first } = cone;
  cone.moveTo(z);
  cone.divide(s, first, S);
  cone.multiply(z, first, Z);
  cone.barrier.conjugate(s, first, DZ);
  cone.multiply(DZ, 0, DZ);
  const mu = dot(S, Z) / 3;
  for (let k = 0; k < 3; k++) {
    DS[k] = S[k] - mu * Z[k];
    DZ[k] = Z[k] - mu * DZ[k];
  }
  H[0] = H[2] = H[5] = mu;
  H[1] = H[3] = H[4] = 0;
  addOuter(Z, -mu / dot(Z, Z));
  addOuter(S, 1 / (3 * mu));
  const secant = dot(DS, DZ);
  if (secant > CENTRED * mu) {
    const share = dot(DZ, Z) / dot(Z, Z);
    for (let k = 0; k < 3; k++) DZ[k] -= share * Z[k];
    addOuter(DZ, -mu / dot(DZ, DZ));
    addOuter(DS, 1 / secant);
  }
  const c00 = Math.sqrt(H[0]);
  const [c10, c20] = [H[1] / c00, H[3] / c00];
  const c11 = Math.sqrt(H[2] - c10 * c10);
  const c21 = (H[4] - c20 * c10) / c11;
  const c22 = Math.sqrt(H[5] - c20 * c20 - c21 * c21);
  const at = start[first];
  factor[at] = cone.l00 * c00;
  factor[at + 1] = cone.l10 * c00 + cone.l11 * c10;
  factor[at + 2] = cone.l11 * c11;
  factor[at + 3] = cone.l20 * c00 + cone.l21 * c10 + cone.l22 * c20;
  factor[at + 4] = cone.l21 * c11 + cone.l22 * c21;
  factor[at + 5] = cone.l22 * c22;
}

/** Sets the cone's part of `out` to −½·∇³f(z)[dz, ∇²f(z)⁻¹·ds]. Changes of u and v are relative here. */
function setCorrection(cone: Local, z: Float64Array, step: Pair, out: Float64Array): void {
  const { first, barrier, byU, byV, bend } = cone;
  const [c, u, v] = [z[first], z[first + 1], z[first + 2]];
  cone.divide(step.s, first, DS);
  const q2 = DS[2] / cone.l22;
  const q1 = (DS[1] - cone.l21 * q2) / cone.l11;
  const qc = (DS[0] - cone.l10 * q1 - cone.l20 * q2) / cone.l00;
  const [qu, qv, pc, pu, pv] = [q1 / u, q2 / v, step.z[first], step.z[first + 1] / u, step.z[first + 2] / v];
  const [p, q] = [pu - pv, qu - qv];
  let ofC = 0;
  let ofU = barrier.weightOfU * pu * qu;
  let ofV = barrier.weightOfV * pv * qv;
  for (let side = 1; side >= (barrier.isTwoSided ? -1 : 1); side -= 2) {
    const inverse = 1 / (cone.value + side * c);
    const a = (side * pc + byU * pu + byV * pv) * inverse;
    const b = (side * qc + byU * qu + byV * qv) * inverse;
    const normal = (a * b + (bend * p * q * inverse) / 2) * inverse;
    const turn = bend * (a * q + b * p);
    ofC += side * normal;
    ofU += normal * byU + ((turn - cone.bendByU * p * q + bend * (q * pu + p * qu)) * inverse) / 2;
    ofV += normal * byV - ((turn + cone.bendByV * p * q + bend * (q * pv + p * qv)) * inverse) / 2;
  }
  out[first] = ofC;
  out[first + 1] = ofU / u;
  out[first + 2] = ofV / v;
}

function staysInside({ first: i, barrier }: Local, { s, z }: Pair, { s: ds, z: dz }: Pair, share: number): boolean {
  return (
    barrier.isInside(s[i] + share * ds[i], s[i + 1] + share * ds[i + 1], s[i + 2] + share * ds[i + 2]) &&
    barrier.isInsideDual(z[i] + share * dz[i], z[i + 1] + share * dz[i + 1], z[i + 2] + share * dz[i + 2])
  );
}

/** One of a pair vanishes if it is smaller than the other's distance from the boundary, which is about 1 over its shadow. */
function guessVanishing(cone: Local, { s, z }: Pair): Local['vanishing'] {
  const { first } = cone;
  cone.moveTo(z);
  cone.barrier.conjugate(s, first, DZ);
  if (normOver(z, first, first + 3) * normOver(DZ, 0, 3) < 1) return 'z';
  return normOver(s, first, first + 3) * Math.hypot(cone.shadow0, cone.shadow1, cone.shadow2) < 1 ? 's' : 'neither';
}

/** Projects s and z on the two rays of the boundaries that face each other nearest to the larger. Returns s₀. */
function projectOnRays(cone: Local, { s, z }: Pair): number {
  const { first: i, barrier } = cone;
  const [ofS, ofZ] = [barrier.ratioFacing(s[i], s[i + 1], s[i + 2]), z[i + 1] / z[i + 2]];
  const ratio = ofS > 0 && !(ofZ > 0 && normOver(z, i, i + 3) > normOver(s, i, i + 3)) ? ofS : ofZ;
  barrier.meanAt(ratio, 1, cone);
  const side = barrier.isTwoSided && s[i] < z[i] ? -1 : 1;
  [S[0], S[1], S[2]] = [side, cone.byU / ratio, cone.byV];
  [Z[0], Z[1], Z[2]] = [-side * cone.value, ratio, 1];
  const lengthOfS = (s[i] * S[0] + s[i + 1] * S[1] + s[i + 2] * S[2]) / dot(S, S);
  const lengthOfZ = (z[i] * Z[0] + z[i + 1] * Z[1] + z[i + 2] * Z[2]) / dot(Z, Z);
  for (let k = 0; k < 3; k++) {
    s[i + k] = Math.abs(lengthOfS) * S[k];
    z[i + k] = Math.abs(lengthOfZ) * Z[k];
  }
  return s[i];
}

function settleCone(cone: Local, point: Pair, mu: number): void {
  const { first } = cone;
  const { s, z } = point;
  const vanishing = (cone.vanishing ??= guessVanishing(cone, point));
  if (vanishing === 'neither') {
    const slack = projectOnRays(cone, point);
    if (mu === 0) return;
    z[first] += Math.sign(slack) * Math.min(mu / Math.abs(slack), Math.abs(z[first]));
  }
  if (mu === 0) return void (vanishing === 's' ? s : z).fill(0, first, first + 3);
  if (vanishing === 'z') {
    cone.barrier.conjugate(s, first, DZ);
    for (let k = 0; k < 3; k++) z[first + k] = mu * DZ[k];
  } else {
    cone.moveTo(z);
    [s[first], s[first + 1], s[first + 2]] = [mu * cone.shadow0, mu * cone.shadow1, mu * cone.shadow2];
  }
}

export class NonsymmetricCones implements Family {
  readonly degree: number;
  private readonly cones: Local[];

  constructor(cones: readonly Cone[]) {
    this.degree = 3 * cones.length;
    this.cones = cones.map(
      ({ kind, first, exponent }) => new Local(first, kind === 'power' ? new PowerBarrier(exponent) : EXPONENTIAL),
    );
  }

  centre({ s, z }: Pair): void {
    for (const { first, barrier } of this.cones)
      for (let k = 0; k < 3; k++) s[first + k] = z[first + k] = barrier.centre[k];
  }

  scale(point: Pair, scaling: Scaling): void {
    for (const cone of this.cones) scaleCone(cone, point, scaling);
  }

  aim({ s, z }: Pair, earlier: Pair, mu: number, out: Float64Array): void {
    for (const cone of this.cones) {
      const { first } = cone;
      setCorrection(cone, z, earlier, out);
      out[first] += s[first] - mu * cone.shadow0;
      out[first + 1] += s[first + 1] - mu * cone.shadow1;
      out[first + 2] += s[first + 2] - mu * cone.shadow2;
    }
  }

  reach(point: Pair, step: Pair, most: number): number {
    for (const cone of this.cones) {
      if (staysInside(cone, point, step, most)) continue;
      let width = most / 2;
      while (width > SETTINGS.step.shortest && !staysInside(cone, point, step, width)) width /= 2;
      most = width > SETTINGS.step.shortest ? width : 0;
      for (let k = 0; k < SETTINGS.step.bisections; k++)
        if (staysInside(cone, point, step, most + (width /= 2))) most += width;
    }
    return most;
  }

  settle(point: Pair, mu: number): void {
    for (const cone of this.cones) {
      if (mu > 0) cone.vanishing = undefined;
      settleCone(cone, point, mu);
    }
  }
}
