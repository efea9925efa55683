import { seededRandom } from '../../../core/base/random';

const SIZE = 5;

/** Each row holds at x = 1 with room to spare, and the box bounds the objective. */
export function randomModel(seed: number): string {
  const random = seededRandom(seed);
  const between = (low: number, high: number) => Number((low + (high - low) * random()).toFixed(2));
  const x = () => `x[${1 + Math.floor(SIZE * random())}]`;
  const free = () => `(${between(-1, 1)}*${x()} + ${between(-1, 1)}*${x()} + ${between(-1, 1)})`;
  const positive = () => `(${between(0.2, 1)}*${x()} + ${between(0.1, 1)})`;
  const several = (term: () => string) => Array.from({ length: 2 + Math.floor(5 * random()) }, term).join(' + ');
  const convex: (() => string)[] = [
    () => `sqrt(${several(() => `${free()}^2`)})`,
    () => `(${several(() => `abs${free()}^3`)})^(1/3)`,
    () => `${free()}^2`,
    () => `${free()}^2/${positive()}`,
    () => `abs${free()}^${between(1.2, 3)}`,
    () => `1/${positive()}`,
    () => `exp${free()}`,
    () => `log(${several(() => `exp${free()}`)})`,
    () => `(-log${positive()})`,
    () => `(-${positive()}^0.3*${positive()}^0.6)`,
    (u = positive()) => `${u}*log(${u}/${positive()})`,
    (u = positive()) => `${u}*exp(${free()}/${u})`,
    () => `max(${term()}, ${free()})`,
  ];
  const term = (): string => `${between(0.2, 2)}*${convex[Math.floor(convex.length * random())]()}`;
  const rows = [1, 2, 3].map((k) => {
    const body = `${term()} + ${term()} + ${free()}`;
    return `c${k}: ${body} <= ${body.replaceAll(/x\[\d+\]/g, '1')} + ${between(0.1, 1)};`;
  });
  return `var x{1..${SIZE}} >= 0, <= 4; minimize f: ${term()} + ${term()} + 3*${free()} + 3*${free()}; ${rows.join(' ')}`;
}
