import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { AMBIGUOUS_COMMA, hasThousands, parseNumber } from '../../core/workbench/range';
import { hold, release } from '../decisions';

interface Props {
  /** Of the variable. */
  name: string;
  text: string;
  /** The text is the first key of a new value, and not the old one. */
  isTyped: boolean;
  onEnd(): void;
}

/** Enter holds the variable at what was typed, or releases it if that is nothing. */
export function CellEditor({ name, text, isTyped, onEnd }: Props): VNode {
  const own = useRef<HTMLInputElement>(null);
  const [fault, setFault] = useState<string>();
  useLayoutEffect(() => {
    if (own.current) own.current.value = text;
    own.current?.focus();
    if (!isTyped) own.current?.select();
  }, []);
  const onKeyDown = (event: KeyboardEvent): void => {
    event.stopPropagation();
    if (event.key !== 'Enter' && event.key !== 'Escape') return;
    const typed = own.current?.value.trim() ?? '';
    if (event.key === 'Enter') {
      if (hasThousands(typed)) return setFault(AMBIGUOUS_COMMA);
      if (typed !== '' && !Number.isFinite(parseNumber(typed)))
        return setFault('Enter a number, or nothing to release it.');
      if (typed === '') release(name);
      else hold({ [name]: parseNumber(typed) });
    }
    own.current?.closest('table')?.focus();
  };
  return (
    <input
      ref={own}
      class="cell"
      size={1}
      aria-label={`Hold ${name} at`}
      aria-invalid={fault !== undefined}
      title={fault ?? 'Enter holds it here. An empty cell releases it.'}
      onKeyDown={onKeyDown}
      onBlur={onEnd}
    />
  );
}
