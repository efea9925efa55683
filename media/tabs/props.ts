import type { Result } from '../../core/report/answer';
import type { State } from '../state';

export interface TabProps {
  readonly state: State;
  readonly result: Result;
}
