import type { ComponentChildren, VNode } from 'preact';
import type { Fault } from '../../client/protocol';
import { send } from '../host';
import { Icon } from './controls';

export function Notice({ kind, children }: { kind: 'info' | 'warning' | 'error'; children: ComponentChildren }): VNode {
  return (
    <div class={`notice ${kind}`} role={kind === 'error' ? 'alert' : undefined}>
      <Icon name={kind} />
      <div>{children}</div>
    </div>
  );
}

export function Link({ children, onClick }: { children: string; onClick(): void }): VNode {
  return (
    <button type="button" class="link" onClick={onClick}>
      {children}
    </button>
  );
}

export function Faults({ faults }: { faults: readonly Fault[] }): VNode {
  const has = (code: string): boolean => faults.some((fault) => fault.code === code);
  return (
    <Notice kind="error">
      {faults.map(({ message, place }) => (
        <p>
          {place && (
            <>
              <Link
                onClick={() => send({ kind: 'open', place })}
              >{`${place.file.split(/[\\/]/).pop()}:${place.line}:${place.column}`}</Link>{' '}
            </>
          )}
          {message}
        </p>
      ))}
      {has('missing-data') && (
        <p>
          <Link onClick={() => send({ kind: 'chooseData' })}>Choose a data file…</Link>
        </p>
      )}
    </Notice>
  );
}

/** In place of a view that has nothing to show. */
export function Empty({ children }: { children: ComponentChildren }): VNode {
  return <div class="empty">{children}</div>;
}
