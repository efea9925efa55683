// A long text is made and written piece by piece, since all of it at once can take more memory than a solve.
import { InputError } from './diagnostic';

/** Few enough characters to stay out of the old heap, and enough to make the cost of a write negligible. */
const CHUNK_LENGTH = 2 ** 15;
/** V8's longest string is a little longer. */
const MAX_TEXT_LENGTH = 5e8;

/** The same text in pieces of a good size for writing. `ending` follows each of the given ones. */
export function* chunksOf(pieces: Iterable<string>, ending = ''): Generator<string> {
  let chunk = '';
  for (const piece of pieces) {
    chunk += piece + ending;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  if (chunk !== '') yield chunk;
}

/** Throws `InputError` if no string can hold it. */
export function wholeText(chunks: Iterable<string>): string {
  const all: string[] = [];
  let length = 0;
  for (const chunk of chunks) {
    if ((length += chunk.length) > MAX_TEXT_LENGTH)
      throw new InputError(
        `The text is longer than the limit of ${MAX_TEXT_LENGTH / 1e6} million characters. 'saddle export' without --json writes any length.`,
      );
    all.push(chunk);
  }
  return all.join('');
}
