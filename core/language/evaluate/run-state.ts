import type { Dialect } from '../../base/source';
import type { Folders } from '../folders';
import { Draws } from './random';

/** What belongs to a whole run, and so outlasts `reset;`. */
export class RunState {
  readonly draws = new Draws();
  readonly started = performance.now();
  /** Of all solves so far. */
  solveSeconds = 0;
  readonly isAmpl: boolean;

  constructor(
    readonly dialect: Dialect,
    readonly folders: Folders,
    readonly writesFiles: boolean,
  ) {
    this.isAmpl = dialect === 'ampl';
  }
}
