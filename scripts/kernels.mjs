// Compiles each `assembly` folder to WebAssembly, and embeds the bytes in a TypeScript module beside it.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const CORE = fileURLToPath(new URL('../core', import.meta.url));
const OWNERS = ['linalg', 'model/derivatives'].map((folder) => join(CORE, folder));
/** What the kernels import from outside their folders. */
const SHARED = [join(CORE, 'model/derivatives/steps.ts')];
const FLAGS = ['-O3', '--enable', 'simd', '--runtime', 'stub', '--noAssert', '--use', 'abort='];

function fingerprint() {
  const folders = OWNERS.map((owner) => join(owner, 'assembly'));
  const sources = folders.flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)));
  const hash = createHash('sha256');
  for (const file of [fileURLToPath(import.meta.url), ...SHARED, ...sources.sort()]) hash.update(readFileSync(file));
  return hash.digest('hex');
}

async function compile(folder) {
  const { main } = await import('assemblyscript/asc');
  let bytes;
  const writeFile = (_name, contents) => void (bytes = contents);
  const { error, stderr } = await main(['index.ts', '--baseDir', folder, '--outFile', 'kernels.wasm', ...FLAGS], {
    writeFile,
  });
  if (error) throw new Error(`The kernels did not compile.\n${stderr}`);
  return Buffer.from(bytes);
}

const header = `// Written by scripts/kernels.mjs from sources with the hash ${fingerprint()}.\n`;
for (const owner of OWNERS) {
  const target = join(owner, 'kernels.generated.ts');
  if (existsSync(target) && readFileSync(target, 'utf8').startsWith(header)) continue;
  const base64 = (await compile(join(owner, 'assembly'))).toString('base64');
  // Renamed into place, so that a build running beside this one never reads half a file.
  const draft = join(owner, `kernels.${process.pid}.generated.ts`);
  writeFileSync(draft, `${header}export const KERNELS_BASE64: string = '${base64}';\n`);
  renameSync(draft, target);
}
