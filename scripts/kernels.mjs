// Compiles core/linalg/assembly to WebAssembly, and embeds the bytes in a TypeScript module.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const SOURCES = fileURLToPath(new URL('../core/linalg/assembly', import.meta.url));
const TARGET = fileURLToPath(new URL('../core/linalg/kernels.generated.ts', import.meta.url));
const FLAGS = ['-O3', '--enable', 'simd', '--runtime', 'stub', '--noAssert', '--use', 'abort='];

function fingerprint() {
  const hash = createHash('sha256').update(readFileSync(fileURLToPath(import.meta.url)));
  for (const name of readdirSync(SOURCES).sort()) hash.update(name).update(readFileSync(join(SOURCES, name)));
  return hash.digest('hex');
}

async function compile() {
  const { main } = await import('assemblyscript/asc');
  let bytes;
  const writeFile = (_name, contents) => void (bytes = contents);
  const { error, stderr } = await main(['index.ts', '--baseDir', SOURCES, '--outFile', 'kernels.wasm', ...FLAGS], {
    writeFile,
  });
  if (error) throw new Error(`The kernels did not compile.\n${stderr}`);
  return Buffer.from(bytes);
}

const header = `// Written by scripts/kernels.mjs from sources with the hash ${fingerprint()}.\n`;
if (!existsSync(TARGET) || !readFileSync(TARGET, 'utf8').startsWith(header)) {
  // Renamed into place, so that a build running beside this one never reads half a file.
  const draft = TARGET.replace('kernels.', `kernels.${process.pid}.`);
  writeFileSync(draft, `${header}export const KERNELS_BASE64: string = '${(await compile()).toString('base64')}';\n`);
  renameSync(draft, TARGET);
}
