import { render } from 'preact';
import { useLayoutEffect, useReducer } from 'preact/hooks';
import { onMessage, send } from './host';
import { App } from './parts/app';
import { receive } from './receive';
import { current, subscribe } from './state';
import './styles/panel.css';
import { reconcile } from './reconcile';

function Root() {
  const [, refresh] = useReducer((count: number) => count + 1, 0);
  useLayoutEffect(() => subscribe(() => refresh(undefined)), []);
  return <App state={current()} />;
}

subscribe(reconcile);
onMessage(receive);
render(<Root />, document.getElementById('root') as HTMLElement);
send({ kind: 'ready' });
