import type { Block } from '../figure';
import type { Digits } from '../../commands/studies/digits';
import { type Column, textColumn } from '../table';

export function digitsView({ digits, names, decimals, fractions }: Digits): Block[] {
  const longColumn = (label: string, texts: readonly string[]): Column => ({
    label,
    kind: 'long',
    value: (k) => texts[k],
  });
  return [
    {
      kind: 'table',
      title: `The solution to ${digits} digits`,
      caption: `Every digit shown has been verified.${fractions ? ' The fractions are exact.' : ''}`,
      count: names.length,
      columns: [
        textColumn('Name', (k) => names[k]),
        ...(fractions ? [longColumn('Fraction', fractions)] : []),
        longColumn('Decimal', decimals),
      ],
    },
  ];
}
