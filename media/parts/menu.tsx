import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { IconButton } from './controls';

export type MenuItem = readonly [label: string, action: () => void];

const STEPS: Record<string, number> = { ArrowDown: 1, ArrowUp: -1 };

export function Menu({ icon, label, items }: { icon: string; label: string; items: readonly MenuItem[] }): VNode {
  const [isOpen, setOpen] = useState(false);
  const own = useRef<HTMLSpanElement>(null);
  const buttons = (): HTMLElement[] => [...(own.current?.querySelectorAll('button') ?? [])];
  useLayoutEffect(() => void (isOpen && buttons()[1].focus()), [isOpen]);
  const close = (): void => {
    buttons()[0].focus();
    setOpen(false);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const entries = buttons().slice(1);
    if (!isOpen || !(event.key === 'Escape' || event.key in STEPS)) return;
    event.preventDefault();
    if (event.key === 'Escape') close();
    else entries.at((entries.indexOf(event.target as HTMLElement) + STEPS[event.key]) % entries.length)?.focus();
  };
  const onFocusOut = ({ relatedTarget }: FocusEvent): void =>
    setOpen(isOpen && !!own.current?.contains(relatedTarget as Node));
  const choose = (action: () => void): void => {
    close();
    action();
  };
  return (
    <span class="menu" ref={own} onKeyDown={onKeyDown} onFocusOut={onFocusOut}>
      <IconButton icon={icon} label={label} expanded={isOpen} onClick={() => setOpen(!isOpen)} />
      {isOpen && (
        <div role="menu" aria-label={label}>
          {items.map(([text, action]) => (
            <button type="button" role="menuitem" tabIndex={-1} onClick={() => choose(action)}>
              {text}
            </button>
          ))}
        </div>
      )}
    </span>
  );
}
