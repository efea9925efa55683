import type { CheckResult } from '../commands/results';

/** What is known of a model so far. A verdict is absent until its stage has run. */
export interface ModelStatus {
  readonly busy: boolean;
  readonly errors: number;
  /** The model has no errors, but lacks the data to be instantiated. */
  readonly needsData?: boolean;
  readonly size?: { readonly variables: number; readonly rows: number };
  readonly convexity?: CheckResult['convexity'];
  /** It has integers or logic, so `convexity` is that of its relaxation. */
  readonly isDiscrete?: boolean;
  readonly feasibility?: CheckResult['feasibility'];
  /** The paths of the other files that it reads, or would read if they were there. */
  readonly inputs: readonly string[];
  /** The inputs that are data files, as opposed to tables. */
  readonly dataFiles: readonly string[];
}

/** As the status bar shows it: "convex · feasible". */
export function summarise({ busy, errors, needsData, isDiscrete, convexity, feasibility }: ModelStatus): string {
  if (errors > 0) return errors === 1 ? '1 error' : `${errors} errors`;
  if (needsData) return 'needs data';
  if (!convexity) return busy ? 'checking…' : 'not checked';
  const verdict = { convex: 'convex', nonconvex: 'not convex', unknown: 'convexity unknown' }[convexity];
  const shape = isDiscrete ? `relaxation ${verdict}` : verdict;
  if (!feasibility) return busy ? `${shape} · checking…` : shape;
  return `${shape} · ${feasibility === 'unknown' ? 'feasibility unknown' : feasibility}`;
}
