// Starts the program from V8's code cache, which the build has written: on a small model, compiling would take longer than solving.
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

const scriptPath = join(__dirname, 'cli-main.js');
const cachePath = join(__dirname, 'cli-main.cache');
const source = readFileSync(scriptPath, 'latin1');
/** A hash of the script. V8 ignores a cache from another version of itself, but of the script it checks only the length. */
const stamp = Buffer.from(source.slice(0, source.indexOf('\n')));

function readCache(): Buffer | undefined {
  try {
    const cache = readFileSync(cachePath);
    return stamp.equals(cache.subarray(0, stamp.length)) ? cache.subarray(stamp.length) : undefined;
  } catch {
    return undefined;
  }
}

const script = new Script(source, { filename: scriptPath, cachedData: readCache() });
if (process.env.SADDLE_WRITE_CODE_CACHE) {
  // At the end, so that it holds every function that has run.
  process.on('exit', () => {
    writeFileSync(`${cachePath}.${process.pid}`, Buffer.concat([stamp, script.createCachedData()]));
    renameSync(`${cachePath}.${process.pid}`, cachePath);
  });
}
script.runInThisContext()(require, __filename, __dirname);
