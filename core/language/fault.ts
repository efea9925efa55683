import { type Diagnostic, fault, InputError } from '../base/diagnostic';
import type { Span } from '../base/source';
import { pastLimit } from './limits';

export { fault };

export function limitFault(what: string, limit: number, span: Span): InputError {
  return fault('limit', pastLimit(what, limit), span);
}

/** Adds the entry that was being worked out to an error that does not name one yet. */
export function within(error: unknown, entry: () => string): unknown {
  const [first] = error instanceof InputError ? error.diagnostics : [];
  if (!first || placed.has(first) || !['undefined-value', 'out-of-domain'].includes(first.code)) return error;
  const diagnostic = { ...first, message: `${first.message} This is in ${entry()}.` };
  placed.add(diagnostic);
  return new InputError([diagnostic]);
}

const placed = new WeakSet<Diagnostic>();

export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
