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
