import { hasHighs, provideHighs } from '../core/engines/highs';
import type { Model } from '../core/model/model';
import { HIGHS_OPTIONS } from './platform/host';

/** Loads HiGHS if the model may need it. That takes a tenth of a second, which a continuous model is spared. */
export async function loadEnginesFor(model: Pick<Model, 'mayBeDiscrete'>): Promise<void> {
  if (model.mayBeDiscrete && !hasHighs()) provideHighs(await (await import('highs')).default({ ...HIGHS_OPTIONS }));
}
