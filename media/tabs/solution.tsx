import type { VNode } from 'preact';
import { solutionView } from '../../core/report/views/solution';
import { Blocks } from '../parts/blocks';
import type { TabProps } from './props';

export function SolutionTab({ result }: TabProps): VNode {
  return <Blocks view={() => solutionView(result)} from={[result]} />;
}
