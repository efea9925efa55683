import { chardet } from 'jschardet';

/** Short texts do not tell Western from Central European code pages, and a Western file must keep its names. */
const GUESSED = ['ascii', 'utf-8', 'utf-16-le', 'utf-16-be', 'cp1252', 'cp1251'];
/** The guess is made from this much of a file, about its first byte that is not ASCII. It is even, as UTF-16 needs. */
const SAMPLE_BYTES = 2 ** 14;
const LEAD_BYTES = 256;

function guessEncoding(bytes: Uint8Array): string {
  let first = 0;
  while (first < bytes.length && bytes[first] < 0x80) first++;
  const from = first === bytes.length ? 0 : Math.max(0, first - (first % 2) - LEAD_BYTES);
  const { encoding } = chardet.detect(bytes.subarray(from), { maxBytes: SAMPLE_BYTES, includeEncodings: GUESSED });
  // To `TextDecoder`, ASCII is a name of Windows-1252.
  return !encoding || encoding === 'ascii' ? 'utf-8' : encoding.replace(/-([lb]e)$/i, '$1');
}

/** A file's text without its byte order mark, and the name of its encoding. Throws `RangeError` for a name that is not known. */
export function decodeText(bytes: Uint8Array, name = guessEncoding(bytes)): { text: string; encoding: string } {
  const decoder = new TextDecoder(name);
  // Unless it streams, Node 20 reads Windows-1252 as Latin-1, and so loses € and –.
  return { text: decoder.decode(bytes, { stream: decoder.encoding !== 'utf-8' }), encoding: decoder.encoding };
}
