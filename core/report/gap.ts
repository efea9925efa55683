import { DEFAULT_GAP } from '../numeric/tolerances';
import { hasOptimum } from '../solve/solution';
import type { Result } from '../workbench/answer';
import { formatNumber } from './numbers';

/** How far from the best possible a search has stopped. Empty where it has closed its gap. */
export function gapText({ answer: { status, search, point, tau } }: Result): string {
  if (!search) return '';
  const { bound = NaN } = search;
  const objective = point && tau === undefined ? point.objective : NaN;
  const gap = Math.abs(objective - bound) / Math.abs(objective);
  // Beside an objective of 0, the rounding of the bound is no gap.
  const isClosed = !(gap > DEFAULT_GAP) || (search.gap <= DEFAULT_GAP && gap >= 1);
  if (status !== 'limit' && (isClosed || !hasOptimum({ status }))) return '';
  const proved = `none can be better than ${formatNumber(bound)}`;
  return [
    status === 'limit' && !Number.isNaN(objective) && `best found ${formatNumber(objective)}`,
    Number.isFinite(bound) && (Number.isFinite(gap) ? `gap ${formatNumber(100 * gap, 2)}%: ${proved}` : proved),
  ]
    .filter(Boolean)
    .join(', ');
}
