// The only module that knows the webview toolkit, which is no longer maintained.
import {
  provideVSCodeDesignSystem,
  vsCodeButton,
  vsCodeCheckbox,
  vsCodeDropdown,
  vsCodeOption,
  vsCodePanels,
  vsCodePanelTab,
  vsCodePanelView,
  vsCodeTextField,
} from '@vscode/webview-ui-toolkit';
import { type ComponentChildren, h, type VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';

provideVSCodeDesignSystem().register(
  vsCodeButton(),
  vsCodeCheckbox(),
  vsCodeDropdown(),
  vsCodeOption(),
  vsCodePanels(),
  vsCodePanelTab(),
  vsCodePanelView(),
  vsCodeTextField(),
);

type Control = HTMLElement & { value: string; checked: boolean; activeid: string };

function element(tag: string, properties: Record<string, unknown>, ...children: ComponentChildren[]): VNode {
  return h(`vscode-${tag}`, properties, ...children) as VNode;
}

function controlOf(event: Event): Control {
  return event.currentTarget as Control;
}

export function Icon({ name }: { name: string }): VNode {
  return <span class={`codicon codicon-${name}`} aria-hidden="true" />;
}

export function Button({
  children,
  onClick,
  secondary,
  disabled,
}: {
  children: string;
  onClick(): void;
  secondary?: boolean;
  disabled?: boolean;
}): VNode {
  return element(
    'button',
    { appearance: secondary ? 'secondary' : 'primary', disabled, onClick: disabled ? undefined : onClick },
    children,
  );
}

interface IconButtonProps {
  icon: string;
  label: string;
  /** A word or two beside the icon. The label is then what it says on hover. */
  text?: string;
  onClick(): void;
  /** It keeps its room, so that nothing shifts when it comes. */
  hidden?: boolean;
  /** For a button that opens a menu. */
  expanded?: boolean;
}

export function IconButton({ icon, label, text, onClick, hidden, expanded }: IconButtonProps): VNode {
  return (
    <button
      type="button"
      class={`icon ${text ? 'worded' : ''} ${hidden ? 'unseen' : ''}`}
      title={label}
      aria-label={text ? undefined : label}
      onClick={onClick}
      aria-haspopup={expanded === undefined ? undefined : 'menu'}
      aria-expanded={expanded}
    >
      <Icon name={icon} />
      {text}
    </button>
  );
}

export function Checkbox({
  children,
  checked,
  onChange,
}: {
  children: string;
  checked: boolean;
  onChange(checked: boolean): void;
}): VNode {
  // The toolkit also reports the changes that we make.
  return element(
    'checkbox',
    { checked, onChange: (event: Event) => controlOf(event).checked !== checked && onChange(!checked) },
    children,
  );
}

interface FieldProps {
  label: string;
  value: string;
  /** The label is there for screen readers only. */
  bare?: boolean;
  placeholder?: string;
  /** What it says on hover. */
  hint?: string;
  /** The characters that it must have room for, where its class sets its width. */
  room?: number;
  class?: string;
  onInput?(text: string): void;
  /** On Enter or on leaving. Returns why the text will not do, if it will not. */
  onCommit?(text: string): string | undefined;
}

export function Field({
  label,
  value,
  bare,
  placeholder,
  hint,
  room,
  class: kind = '',
  onInput,
  onCommit,
}: FieldProps): VNode {
  const [draft, setDraft] = useState<{ over: string; text: string; fault?: string }>();
  const live = draft?.over === value ? draft : undefined;
  const commit = (event: Event): void => {
    const text = controlOf(event).value;
    const fault = text === value ? undefined : onCommit?.(text);
    setDraft(fault ? { over: value, text, fault } : undefined);
  };
  const properties = {
    value: live?.text ?? value,
    placeholder,
    onInput: (event: Event) =>
      onInput ? onInput(controlOf(event).value) : setDraft({ over: value, text: controlOf(event).value }),
    onChange: commit,
    onKeyDown: (event: KeyboardEvent) => event.key === 'Escape' && setDraft(undefined),
  };
  return (
    <span
      class={`field ${kind} ${bare ? 'bare' : ''} ${live?.fault ? 'invalid' : ''}`}
      title={hint}
      style={room ? { '--room': room } : undefined}
    >
      {element('text-field', properties, label)}
      {live?.fault && (
        <span class="fault" role="alert">
          {live.fault}
        </span>
      )}
    </span>
  );
}

interface DropdownProps {
  label: string;
  options: readonly string[];
  value: string;
  onChange(value: string): void;
}

export function Dropdown({ label, options, value, onChange }: DropdownProps): VNode {
  const own = useRef<Control>(null);
  const chosen = String(options.indexOf(value));
  useLayoutEffect(() => void (own.current && (own.current.value = chosen)), [chosen]);
  const change = (event: Event): void => {
    const option = options[Number(controlOf(event).value)];
    if (option !== undefined && option !== value) onChange(option);
  };
  return (
    <span class="labelled">
      <span aria-hidden="true">{label}</span>
      {element(
        'dropdown',
        { ref: own, key: options.join('\n'), 'aria-label': label, onChange: change },
        options.map((option, k) => element('option', { value: String(k), defaultSelected: option === value }, option)),
      )}
    </span>
  );
}

interface TabsProps<Id> {
  tabs: readonly (readonly [id: Id, label: string])[];
  active: Id;
  onChange(id: Id): void;
  /** The active tab's view. */
  children: ComponentChildren;
}

export function Tabs<Id extends string>({ tabs, active, onChange, children }: TabsProps<Id>): VNode {
  const change = (event: Event): void => {
    const id = tabs.find(([each]) => `tab-${each}` === controlOf(event).activeid)?.[0];
    if (event.target === event.currentTarget && id && id !== active) onChange(id);
  };
  return element(
    'panels',
    { activeid: `tab-${active}`, onChange: change },
    tabs.map(([id, label]) => element('panel-tab', { id: `tab-${id}` }, label)),
    tabs.map(([id]) => element('panel-view', { id: `view-${id}` }, id === active && children)),
  );
}
