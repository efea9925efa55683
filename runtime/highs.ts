import { hasHighs, provideHighs } from '../core/engines/highs';
import type { Model } from '../core/model/model';
import { fetchBundled, readBundled } from './platform/host';

/** HiGHS's loader ignores its `wasmBinary` option, and would look for a file. */
export async function loadHighs(bytes: Uint8Array): Promise<void> {
  const [compiled, { default: load }] = await Promise.all([
    WebAssembly.compile(bytes as BufferSource),
    import('highs'),
  ]);
  const instantiateWasm = (imports: WebAssembly.Imports, done: (instance: WebAssembly.Instance) => void): void =>
    done(new WebAssembly.Instance(compiled, imports));
  provideHighs(await load({ instantiateWasm } as Parameters<typeof load>[0]));
}

/** Loads HiGHS if the model may need it. That takes a tenth of a second, which a continuous model is spared. */
export async function loadEnginesFor(model: Pick<Model, 'mayBeDiscrete'>): Promise<void> {
  if (!model.mayBeDiscrete || hasHighs()) return;
  await fetchBundled('highs.wasm');
  await loadHighs(readBundled('highs.wasm'));
}
