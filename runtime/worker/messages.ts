import { InputError, type Diagnostic, Unfetched } from '../../core/base/diagnostic';
import { Stopped, type Progress, type Watch } from '../../core/base/watch';

export interface TaskContext<Part = never> {
  /** Stops when the caller cancels, and passes progress on to it. */
  readonly watch: Watch;
  /** Sends the caller a part of the result now. */
  emit(part: Part): void;
}

/** What a worker can do, by name. Inputs, parts and results cross threads, so they are plain data. */
export type Tasks<T> = { [Name in keyof T]: (input: never, context: never) => unknown };

export type InputOf<Task> = Task extends (input: infer Input, context: never) => unknown ? Input : never;
export type PartOf<Task> = Task extends (input: never, context: TaskContext<infer Part>) => unknown ? Part : never;
export type ResultOf<Task> = Task extends (input: never, context: never) => infer Result ? Awaited<Result> : never;

export interface Request {
  readonly name: string;
  readonly input: unknown;
  /** Shared between the threads. Not 0 once the caller has cancelled. */
  readonly cancelled: Int32Array;
}

export type Reply =
  | { readonly kind: 'progress'; readonly progress: Progress }
  | { readonly kind: 'part'; readonly part: unknown }
  | { readonly kind: 'result'; readonly result: unknown }
  | { readonly kind: 'fault'; readonly fault: Fault };

/** An error as plain data: its class would not survive the crossing. */
export type Fault =
  | { readonly kind: 'input'; readonly cause: string | readonly Diagnostic[] }
  | { readonly kind: 'stopped'; readonly reason: Stopped['reason'] }
  | { readonly kind: 'unfetched'; readonly path: string }
  | { readonly kind: 'other'; readonly message: string; readonly stack?: string };

export function faultOf(error: unknown): Fault {
  if (error instanceof InputError)
    return { kind: 'input', cause: error.diagnostics.length > 0 ? error.diagnostics : error.message };
  if (error instanceof Stopped) return { kind: 'stopped', reason: error.reason };
  if (error instanceof Unfetched) return { kind: 'unfetched', path: error.path };
  return error instanceof Error
    ? { kind: 'other', message: error.message, stack: error.stack }
    : { kind: 'other', message: String(error) };
}

export function errorOf(fault: Fault): Error {
  if (fault.kind === 'input') return new InputError(fault.cause);
  if (fault.kind === 'stopped') return new Stopped(fault.reason);
  if (fault.kind === 'unfetched') return new Unfetched(fault.path);
  return Object.assign(new Error(fault.message), { stack: fault.stack });
}
