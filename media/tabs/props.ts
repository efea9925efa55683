import type { Result } from '../../core/commands/studies/answer';
import type { State } from '../state';

export interface TabProps {
  readonly state: State;
  readonly result: Result;
}
