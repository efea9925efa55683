import { DEFAULT_GAP } from '../numeric/tolerances';
import { hasOptimum } from '../solve/solution';
import type { Result } from '../workbench/answer';
import { formatNumber } from './numbers';

/** How far from the best possible a search has stopped. Empty where it has closed its gap. */
export function gapText({ answer: { status, search, point, tau } }: Result): string {
  const bound = search?.bound ?? NaN;
  if (!search || !Number.isFinite(bound)) return '';
  const proved = `none can be better than ${formatNumber(bound)}`;
  if (!point || tau !== undefined) return status === 'limit' ? proved : '';
  const gap = Math.abs(point.objective - bound) / Math.abs(point.objective);
  // Beside an objective of 0, the rounding of the bound is no gap.
  if (!(gap > DEFAULT_GAP) || (status === 'optimal' && search.gap <= DEFAULT_GAP && gap >= 1)) return '';
  const best = hasOptimum({ status }) ? '' : `best found ${formatNumber(point.objective)}, `;
  return best + (Number.isFinite(gap) ? `gap ${formatNumber(100 * gap, 2)}%: ${proved}` : proved);
}
