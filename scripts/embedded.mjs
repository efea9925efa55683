// Plugins for the builds that users' bundlers take, in which the files of dist/ are modules.
import fs from 'node:fs';
import { gzipSync } from 'node:zlib';

/** With `host.embedded.ts` in place of `host.ts`. `files` gives the path of each file that it can fetch, by name. */
export function embedding(files) {
  return {
    name: 'embedding',
    setup({ onResolve, onLoad }) {
      const host = fs.realpathSync('runtime/platform/host.embedded.ts');
      onResolve({ filter: /platform\/host$|^\.\/host(\.browser)?$/ }, ({ importer }) =>
        importer === host ? undefined : { path: host },
      );
      const table = Object.keys(files).map((name) => `'${name}': () => import('embedded:${name}')`);
      onLoad({ filter: /embedded-files\.ts$/ }, () => ({ contents: `export const EMBEDDED = { ${table} };` }));
      onResolve({ filter: /^embedded:/ }, ({ path }) => ({ path: path.split(':')[1], namespace: 'embedded' }));
      onLoad({ filter: /^/, namespace: 'embedded' }, ({ path }) => ({
        contents: gzipSync(fs.readFileSync(files[path])),
        loader: 'base64',
      }));
    },
  };
}
