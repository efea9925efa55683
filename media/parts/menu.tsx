import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Icon, IconButton } from './controls';

export type MenuItem = readonly [label: string, action: () => void, isTicked?: boolean];

interface Props {
  icon: string;
  label: string;
  /** As `IconButton` takes it. */
  text?: string;
  items: readonly MenuItem[];
}

/** In pixels. */
const EDGE = 4;
const STEPS: Record<string, number> = { ArrowDown: 1, ArrowUp: -1 };

export function Menu({ icon, label, text, items }: Props): VNode {
  const [isOpen, setOpen] = useState(false);
  const own = useRef<HTMLSpanElement>(null);
  const buttons = (): HTMLElement[] => [...(own.current?.querySelectorAll('button') ?? [])];
  useLayoutEffect(() => {
    const list = own.current?.querySelector<HTMLElement>('[role=menu]');
    // It hangs to the left of its button, unless the panel ends there.
    if (list) list.style.translate = `${Math.max(0, EDGE - list.getBoundingClientRect().left)}px`;
    if (isOpen) buttons()[1].focus();
  }, [isOpen]);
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
      <IconButton icon={icon} label={label} text={text} expanded={isOpen} onClick={() => setOpen(!isOpen)} />
      {isOpen && (
        <div role="menu" aria-label={label}>
          {items.map(([name, action, isTicked]) => (
            <button
              type="button"
              role={isTicked === undefined ? 'menuitem' : 'menuitemcheckbox'}
              aria-checked={isTicked}
              tabIndex={-1}
              onClick={() => choose(action)}
            >
              {isTicked && <Icon name="check" />}
              {name}
            </button>
          ))}
        </div>
      )}
    </span>
  );
}
