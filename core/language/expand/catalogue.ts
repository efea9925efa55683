import type { Span } from '../../base/source';
import type { Catalogue, Side } from '../../model/catalogue';
import type { Block } from '../evaluate/stores/solved';
import { lastStartingBy } from '../evaluate/stores/variable';
import { entryName, parseEntryName } from '../sets/names';
import { memberAt } from '../sets/set';

export interface SidedBlock extends Block {
  readonly sides: Partial<Record<Side, Span>>;
}

/** Names are made when asked for, from the members of each declaration's set. */
export function catalogueOf(blocks: readonly SidedBlock[]): Catalogue {
  const last = blocks.at(-1);
  let byName: Map<string, Block> | undefined;
  return {
    count: last ? last.first + last.members.size : 0,
    families: blocks
      .filter(({ entity }) => entity.arity > 0)
      .map(({ entity, first, members }) => ({
        name: entity.name.text,
        first,
        count: members.size,
        subscript: (k) => memberAt(members, k),
      })),
    name(index) {
      const { entity, first, members } = lastStartingBy(blocks, index);
      return entryName(entity.name.text, memberAt(members, index - first));
    },
    find(written) {
      const { name = '', tuple = [] } = parseEntryName(written) ?? {};
      const block = (byName ??= new Map(blocks.map((each) => [each.entity.name.text, each]))).get(name);
      const position = block?.entity.arity === tuple.length ? block.members.indexOf(tuple, 0) : -1;
      return block && position >= 0 ? block.first + position : -1;
    },
    span: (index) => lastStartingBy(blocks, index).entity.name.span,
    sideSpan: (index, side) => lastStartingBy(blocks, index).sides[side],
  };
}
