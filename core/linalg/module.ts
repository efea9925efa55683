import { KERNELS_BASE64 } from './kernels.generated';

const PAGE_BYTES = 65536;

let compiled: WebAssembly.Module | undefined;

function compile(): WebAssembly.Module {
  const text = atob(KERNELS_BASE64);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  return new WebAssembly.Module(bytes);
}

/** The exports of assembly/index.ts, with a memory of their own. Long work calls `check`. */
export function instantiate(check: () => void): unknown {
  compiled ??= compile();
  try {
    return new WebAssembly.Instance(compiled, { host: { check } }).exports;
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    const advice = 'Under `ulimit -v`, use Node 20.15 or later with NODE_OPTIONS=--disable-wasm-trap-handler.';
    throw new Error(`There is no address space left for the solver. ${advice}`, { cause });
  }
}

/** Throws a RangeError if there is no room. */
export function growTo(memory: WebAssembly.Memory, bytes: number): void {
  const missing = bytes - memory.buffer.byteLength;
  if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES));
}

/** Every array is padded to whole SIMD vectors. */
export function padded(bytes: number): number {
  return Math.ceil(bytes / 16) * 16;
}
