import { InputError } from '../core/base/diagnostic';
import { hasHighs, provideHighs } from '../core/engines/highs';
import type { Model } from '../core/model/model';
import { fetchBundled, HIGHS_FINDS_ITSELF, readBundled } from './platform/host';

/** Without its bytes, HiGHS looks for them beside its script. Its loader ignores the `wasmBinary` option. */
export async function loadHighs(bytes?: Uint8Array): Promise<void> {
  const { default: load } = await import('highs');
  const compiled = bytes && (await WebAssembly.compile(bytes as BufferSource));
  const instantiateWasm = (imports: WebAssembly.Imports, done: (instance: WebAssembly.Instance) => void): unknown =>
    compiled && done(new WebAssembly.Instance(compiled, imports));
  provideHighs(await load((compiled ? { instantiateWasm } : {}) as Parameters<typeof load>[0]));
}

/**
 * Loads any outside program's driver, and HiGHS if the model may need it. That takes a tenth of a second, which a
 * continuous model is spared. Throws `InputError`.
 */
export async function loadEnginesFor(
  model: Pick<Model, 'mayBeDiscrete'>,
  { solver, keepsInterrupt }: { readonly solver?: string; readonly keepsInterrupt?: boolean } = {},
): Promise<void> {
  if (solver !== undefined) {
    if (typeof solver !== 'string' || !/^[^\0]+$/.test(solver))
      throw new InputError("The solver must be a program's name or path, such as highs.");
    (await import('./outside/programs')).provideOutside(solver, keepsInterrupt);
  }
  if (!model.mayBeDiscrete || hasHighs()) return;
  await fetchBundled('highs.wasm');
  await loadHighs(HIGHS_FINDS_ITSELF ? undefined : readBundled('highs.wasm'));
}
