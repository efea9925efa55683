import type { VNode } from 'preact';
import { formatNumber } from '../../core/report/numbers';
import { AMBIGUOUS_COMMA, hasThousands, parseNumber } from '../../core/workbench/range';
import { Field } from './controls';

interface Props {
  label: string;
  value: number;
  least?: number;
  most?: number;
  isWhole?: boolean;
  bare?: boolean;
  /** As `Field` takes it, for values to come. */
  room?: number;
  /** Why else a value will not do. */
  check?(value: number): string | undefined;
  onChange(value: number): void;
}

export function NumberField({
  label,
  value,
  least = -Infinity,
  most = Infinity,
  isWhole,
  bare,
  room = 0,
  check,
  onChange,
}: Props): VNode {
  const commit = (text: string): string | undefined => {
    const typed = parseNumber(text);
    if (hasThousands(text)) return AMBIGUOUS_COMMA;
    if (Number.isNaN(typed)) return 'Enter a number.';
    if (typed < least) return `It must be at least ${formatNumber(least)}.`;
    if (typed > most) return `It must be at most ${formatNumber(most)}.`;
    if (isWhole && !Number.isInteger(typed)) return 'It must be a whole number.';
    return check?.(typed) ?? void onChange(typed);
  };
  const text = formatNumber(value, 10);
  return (
    <Field label={label} bare={bare} class="number" value={text} room={Math.max(room, text.length)} onCommit={commit} />
  );
}
