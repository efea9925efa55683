import type { VNode } from 'preact';
import { send } from '../host';
import { Dropdown, Icon } from './controls';

/** A longer list needs searching, which VS Code's own quick pick does. */
const MOST_LISTED = 40;

let awaitingPick: ((name: string) => void) | undefined;

export function finishPick(name: string | undefined): void {
  if (name !== undefined) awaitingPick?.(name);
  awaitingPick = undefined;
}

export function pickName(title: string, names: readonly string[], then: (name: string) => void): void {
  awaitingPick = then;
  send({ kind: 'pick', title, names });
}

interface Props {
  label: string;
  names: readonly string[];
  value: string;
  onChange(name: string): void;
}

export function NamePicker({ label, names, value, onChange }: Props): VNode {
  if (names.length <= MOST_LISTED) return <Dropdown label={label} options={names} value={value} onChange={onChange} />;
  return (
    <span class="labelled">
      <span aria-hidden="true">{label}</span>
      <button
        type="button"
        class="picker"
        aria-label={`${label}: ${value}`}
        onClick={() => pickName(label, names, onChange)}
      >
        <span>{value}</span>
        <Icon name="search" />
      </button>
    </span>
  );
}
