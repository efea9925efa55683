// `count` and `numberof`, on data or on variables.
import { compare, type Condition } from '../../model/discrete/discrete';
import { markedSwitch } from '../../model/discrete/switch';
import { constant } from '../../model/expression/expression';
import type { Call, Expression, Iterated } from '../syntax/tree';
import { repeatedItem } from '../syntax/walk';
import { Total } from './arithmetic';
import type { Context } from './context';
import { compileCondition, FALSE, TRUE } from './logic';
import { compileEach } from './piecewise';
import { atomOf, exprOf, isQuantity, type Numeric, numericOf, type Value } from './values';

const [ZERO, ONE] = [constant(0), constant(1)];

export function compileCount(context: Context, node: Iterated | Call): () => Numeric {
  const { compile, arithmetic, budget } = context;
  const isNumberOf = node.kind === 'call' && node.name.text === 'numberof';
  const items = node.kind === 'iterated' ? [repeatedItem(node.indexing, node.body)] : node.args;
  const wantedOf = isNumberOf ? compile.value(items[0]) : () => 0;
  const count = compileEach<[Total, Value]>(context, items.slice(Number(isNumberOf)), (item) => {
    const conditionOf = isNumberOf ? compileMatch(context, item) : compileCondition(context, item);
    const { span } = item;
    return ([total, wanted]) => {
      const condition = conditionOf(wanted);
      if (condition === TRUE || condition === FALSE) return total.add(Number(condition === TRUE), 1);
      budget.operate(span);
      total.add(markedSwitch({ condition, then: ONE, otherwise: ZERO, span, isCounted: true }), 1);
    };
  });
  return () => {
    const total = new Total(arithmetic, node.span);
    count([total, wantedOf()]);
    return total.result();
  };
}

function compileMatch({ compile }: Context, item: Expression): (wanted: Value) => Condition {
  const valueOf = compile.value(item);
  const isData = (value: Value): boolean => typeof value === 'string' || isQuantity(value);
  return (wanted) => {
    const value = valueOf();
    if (isData(value) && isData(wanted)) return atomOf(value) === atomOf(wanted) ? TRUE : FALSE;
    return compare(exprOf(numericOf(value, item.span)), '=', exprOf(numericOf(wanted, item.span)));
  };
}
