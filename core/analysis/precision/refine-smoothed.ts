import type { PathState } from '../../engines/smoothed/path';
import type { BigNumber } from '../../numeric/decimals';
import { converge, log10Of, type Refined } from './converge';
import type { ExactProblem } from '../../model/exact-problem';

const REFINED = { refinements: 8 };

/** Carries the smoothed solution that a path holds on in BigNumbers, to some digits. The equations are those of `System`. */
export function refineSmoothed(
  { system, follower }: PathState,
  exact: ExactProblem<BigNumber>,
  digits: number,
): Refined {
  const {
    arithmetic: { of, zero },
    problem: { variables, rows, lower, upper, rowLower, rowUpper },
  } = exact;
  const { point } = follower;
  const { sides } = system;
  const big = (values: Float64Array): BigNumber[] => Array.from(values, (value) => of(String(value)));
  const [x, y, s, z] = [point.x.subarray(0, variables.count), point.y.subarray(0, rows.count), point.s, point.z].map(
    big,
  );
  const half = of(String(follower.tau)).div(2);
  const ownerOf = (p: number): number =>
    p < sides.firstOfRows ? sides.owner[p] : sides.owner[p] - point.x.length + x.length;
  x.forEach((_, j) => lower[j] === upper[j] && (x[j] = exact.lower[j] as BigNumber));
  follower.newton.measure();
  follower.newton.factorise();
  const step = system.newIterate();

  const gatherMultipliers = (): void => {
    y.forEach((_, i) => rowLower[i] !== rowUpper[i] && (y[i] = zero));
    for (let p = sides.firstOfRows; p < sides.count; p++)
      y[ownerOf(p) - x.length] = y[ownerOf(p) - x.length].add(z[p].mul(sides.sign[p]));
  };
  const correct = (): number => {
    gatherMultipliers();
    const { values, weights } = exact.evaluate(x, y);
    const dual = x.map((value, j) => (lower[j] === upper[j] ? zero : weights[j].add(half.mul(value))));
    for (let p = 0; p < sides.firstOfRows; p++)
      dual[sides.owner[p]] = dual[sides.owner[p]].sub(z[p].mul(sides.sign[p]));
    const equality = y.map((value, i) =>
      rowLower[i] === rowUpper[i]
        ? values[x.length + i].sub(exact.lower[x.length + i] as BigNumber).add(half.mul(value))
        : zero,
    );
    const side = s.map((slack, p) => {
      const bound = (sides.sign[p] > 0 ? exact.lower : exact.upper)[ownerOf(p)] as BigNumber;
      return values[ownerOf(p)]
        .sub(bound)
        .mul(sides.sign[p])
        .add(p < sides.firstOfRows ? zero : half.mul(z[p]))
        .sub(slack);
    });
    const change = s.map((slack, p) => half.sub(slack.mul(z[p])));
    const worst = [dual, equality, side, change]
      .flat()
      .reduce((most, value) => Math.max(most, log10Of(value)), -Infinity);
    if (!Number.isFinite(worst)) return worst < 0 ? worst : NaN;

    const zoom = of(`1e${-worst}`);
    const magnified = (residuals: BigNumber[]): number[] => residuals.map((value) => value.mul(zoom).toNumber());
    system.dualResidual.fill(0).set(magnified(dual));
    system.equalityResidual.fill(0).set(magnified(equality));
    system.sideResidual.set(magnified(side));
    system.findStep(point, Float64Array.from(magnified(change)), step, REFINED);
    let size = -Infinity;
    for (const [own, steps] of [
      [x, step.x],
      [y, step.y],
      [s, step.s],
      [z, step.z],
    ] as const) {
      own.forEach((value, k) => {
        const move = of(String(steps[k])).div(zoom);
        own[k] = value.add(move);
        size = Math.max(size, log10Of(move) - Math.max(0, log10Of(own[k]) - 1));
      });
    }
    return size;
  };
  const error = converge(correct, -digits);
  gatherMultipliers();
  follower.newton.measure();
  return { x, y, error };
}
