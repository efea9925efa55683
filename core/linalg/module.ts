const PAGE_BYTES = 65536;

const modules = new Map<string, WebAssembly.Module>();

function compile(base64: string): WebAssembly.Module {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  return new WebAssembly.Module(bytes);
}

/** The exports of a folder of kernels, with a memory of their own. `host` has the functions that they call. */
export function instantiate(base64: string, host: WebAssembly.ModuleImports): unknown {
  const compiled = modules.get(base64) ?? compile(base64);
  modules.set(base64, compiled);
  try {
    return new WebAssembly.Instance(compiled, { host }).exports;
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
