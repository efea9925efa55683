import { advance, dot } from '../../linalg/vector';
import type { Embedding } from './embedding';
import type { Pair } from './family';
import { SETTINGS } from './settings';

/**
 * Mehrotra's start: the slacks and the multipliers of least norm that satisfy the equations, moved into the cones along
 * their axis. The embedding must be at its centre.
 */
export function moveToStart(embedding: Embedding): void {
  const { point, system, families, form } = embedding;
  for (const family of families) family.scale(point, system.scaling);
  if (!system.factorise(1)) return;
  const least = embedding.newIterate();
  const vector = new Float64Array(system.size);
  system.scaleRows(form.offsets, vector);
  system.solve(vector);
  advance(point.x, point.x, -1, vector.subarray(0, point.x.length));
  embedding.setSlacks({ ...least, x: point.x });
  vector.fill(0).set(form.cost.map((cost) => -cost));
  system.solve(vector);
  system.multipliersOf(vector, least.z);

  const none = new Float64Array(point.s.length);
  const axis = point.s.slice();
  const shiftFor = (step: Pair): number =>
    SETTINGS.start.overshoot / families.reduce((most, family) => family.reach(point, step, most), 1);
  const [slackShift, dualShift] = [shiftFor({ s: least.s, z: none }), shiftFor({ s: none, z: least.z })];
  advance(point.s, least.s, slackShift, axis);
  advance(point.z, least.z, dualShift, axis);
  point.kappa = dot(point.s, point.z) / dot(axis, axis) || 1;
}
