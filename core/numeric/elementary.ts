import { erf, erfSlope } from './erf';

/** A function of one argument. The derivatives also receive its value `y` at `x`. */
export interface Elementary {
  value(x: number): number;
  slope(x: number, y: number): number;
  curvature(x: number, y: number): number;
}

export const ELEMENTARY = {
  abs: { value: Math.abs, slope: Math.sign, curvature: () => 0 },
  sqrt: { value: Math.sqrt, slope: (_x, y) => 0.5 / y, curvature: (x, y) => -0.25 / (x * y) },
  exp: { value: Math.exp, slope: (_x, y) => y, curvature: (_x, y) => y },
  log: { value: Math.log, slope: (x) => 1 / x, curvature: (x) => -1 / (x * x) },
  log10: { value: Math.log10, slope: (x) => Math.LOG10E / x, curvature: (x) => -Math.LOG10E / (x * x) },
  sin: { value: Math.sin, slope: Math.cos, curvature: (_x, y) => -y },
  cos: { value: Math.cos, slope: (x) => -Math.sin(x), curvature: (_x, y) => -y },
  tan: { value: Math.tan, slope: (_x, y) => 1 + y * y, curvature: (_x, y) => 2 * y * (1 + y * y) },
  asin: { value: Math.asin, slope: (x) => (1 - x * x) ** -0.5, curvature: (x) => x * (1 - x * x) ** -1.5 },
  acos: { value: Math.acos, slope: (x) => -((1 - x * x) ** -0.5), curvature: (x) => -x * (1 - x * x) ** -1.5 },
  atan: { value: Math.atan, slope: (x) => 1 / (1 + x * x), curvature: (x) => (-2 * x) / (1 + x * x) ** 2 },
  sinh: { value: Math.sinh, slope: Math.cosh, curvature: (_x, y) => y },
  cosh: { value: Math.cosh, slope: Math.sinh, curvature: (_x, y) => y },
  tanh: { value: Math.tanh, slope: (x) => Math.cosh(x) ** -2, curvature: (x, y) => -2 * y * Math.cosh(x) ** -2 },
  asinh: { value: Math.asinh, slope: (x) => (x * x + 1) ** -0.5, curvature: (x) => -x * (x * x + 1) ** -1.5 },
  acosh: { value: Math.acosh, slope: (x) => (x * x - 1) ** -0.5, curvature: (x) => -x * (x * x - 1) ** -1.5 },
  atanh: { value: Math.atanh, slope: (x) => 1 / (1 - x * x), curvature: (x) => (2 * x) / (1 - x * x) ** 2 },
  erf: { value: erf, slope: erfSlope, curvature: (x) => -2 * x * erfSlope(x) },
  /** 1 from 0 on, and 0 below. An `if` on variables is written with it. */
  step: { value: (x) => (x >= 0 ? 1 : x < 0 ? 0 : NaN), slope: () => 0, curvature: () => 0 },
} satisfies Record<string, Elementary>;

export type ElementaryName = keyof typeof ELEMENTARY;

export function isElementary(name: string): name is ElementaryName {
  return Object.hasOwn(ELEMENTARY, name);
}
