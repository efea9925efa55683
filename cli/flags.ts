// Flags and the reading of their values. Whether a value is in range is for the core to say, since the library shares it.
import { InvalidArgumentError, Option } from 'commander';

/** `usage` is as `--time-limit <SECONDS>`, which gives the option `timeLimit`. */
export function flag<T>(usage: string, help: string, parse?: (text: string, before: T) => T): Option {
  const option = new Option(usage, help);
  return parse ? option.argParser(parse) : option;
}

export function aNumber(text: string): number {
  const value = text.trim() === '' ? NaN : Number(text.replaceAll('−', '-'));
  if (Number.isNaN(value)) throw new InvalidArgumentError(`'${text}' is not a number.`);
  return value;
}

/** Separated by commas, or by the spaces that PowerShell puts in their place. */
export function numbers(text: string, before: number[] = []): number[] {
  // No list has an entry such as 000, or a blank after only some of its commas.
  if (/\d,0\d\d(?!\d)/.test(text) || (/\d,\d{3}(?!\d)/.test(text) && /\d,?\s+-?\d/.test(text)))
    throw new InvalidArgumentError(
      'A comma here seems to mark thousands. Write 1000, and commas only between numbers.',
    );
  return [
    ...before,
    ...text
      .trim()
      .split(/\s*,\s*|\s+/)
      .map(aNumber),
  ];
}

/** For a flag that may be given many times. */
export function repeated(text: string, before: string[] = []): string[] {
  return [...before, text];
}

/** Splits `NAME=VALUE` at the first sign that is outside a subscript. */
export function nameAndValue(text: string): [string, string] {
  const [, name, value] = /^((?:\[[^\]]*\]|[^=[])+)=(.*)$/s.exec(text) ?? /^(.+)=(.*)$/s.exec(text) ?? [];
  if (!name?.trim() || !value.trim()) throw new InvalidArgumentError('Write it as NAME=VALUE, as in a=2.');
  return [name.trim(), value.trim()];
}

/** The value stays text, so that a decimal is read exactly. */
export function assignments(text: string, before: Record<string, string> = {}): Record<string, string> {
  const [name, value] = nameAndValue(text);
  return { ...before, [name]: value };
}
