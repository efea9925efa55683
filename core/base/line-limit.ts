import type { Diagnostic } from './diagnostic';
import type { SourceFile } from './source';

/** In a file of any format. A sum of a million terms fits. */
export const MAX_LINE_LENGTH = 3e7;

/** The error for the first line that is past the limit. It takes only a glance, so a reader asks before it starts. */
export function overlongLine(file: SourceFile): Diagnostic | undefined {
  const { text } = file;
  for (let start = 0; text.length - start > MAX_LINE_LENGTH;) {
    const stretch = text.slice(start, start + MAX_LINE_LENGTH + 1);
    const lastBreak = Math.max(stretch.lastIndexOf('\n'), stretch.lastIndexOf('\r'));
    if (lastBreak < 0) {
      const message = `This line is longer than the limit of ${MAX_LINE_LENGTH / 1e6} million characters. Break it into shorter ones.`;
      return { severity: 'error', code: 'limit', message, span: { file, start, end: start } };
    }
    start += lastBreak + 1;
  }
  return undefined;
}
