import type { Expression } from './tree';

/** The expressions directly inside another, in the order of the text. */
export function childrenOf(node: Expression): readonly Expression[] {
  switch (node.kind) {
    case 'reference':
      return node.subscripts;
    case 'call':
      return node.args;
    case 'sum':
      return node.terms;
    case 'product':
      return node.factors;
    case 'tuple':
      return node.items;
    case 'binary':
      return [node.left, node.right];
    case 'not':
      return [node.operand];
    case 'range':
      return node.step ? [node.from, node.to, node.step] : [node.from, node.to];
    case 'interval':
      return [node.from, node.to];
    case 'if':
      return node.otherwise ? [node.condition, node.then, node.otherwise] : [node.condition, node.then];
    case 'iterated':
      return [node.indexing, node.body];
    case 'indexing':
      return [
        ...node.entries.flatMap(({ pattern = [], set }) => [...pattern, set]),
        ...(node.condition ? [node.condition] : []),
      ];
    default:
      return [];
  }
}
