import type { ToHost, ToPanel } from '../client/protocol';
import { pack, unpack } from '../client/wire';

declare function acquireVsCodeApi(): {
  postMessage(message: unknown): void;
  getState(): unknown;
  setState(state: unknown): void;
};

const api = acquireVsCodeApi();

export function send(message: ToHost): void {
  api.postMessage(pack(message));
}

export function onMessage(listener: (message: ToPanel) => void): void {
  window.addEventListener('message', ({ data }) => listener(unpack(data)));
}

export function savedState<State>(): State | undefined {
  return unpack(api.getState());
}

export function saveState(state: object): void {
  api.setState(pack(state));
}
