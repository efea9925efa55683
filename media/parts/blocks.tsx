import type { VNode } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Block } from '../../core/report/figure';
import { send } from '../host';
import { IconButton } from './controls';
import { FigureBlock } from './figure';
import { Section } from './section';
import { TableBlock } from './table';

/** Longer than the gap between two frames of a drag. */
const CATCH_UP_MS = 150;

function blockNode(block: Block): VNode {
  if (block.kind === 'table') return <TableBlock table={block} />;
  if (block.kind === 'figure') return <FigureBlock figure={block} />;
  const copy = (
    <IconButton icon="copy" label={`Copy ${block.title}`} onClick={() => send({ kind: 'copy', text: block.text })} />
  );
  return (
    <Section block={block} actions={copy}>
      {block.isProse ? <p style={{ whiteSpace: 'pre-wrap' }}>{block.text}</p> : <pre tabIndex={0}>{block.text}</pre>}
    </Section>
  );
}

/** Out of sight, a block waits for a drag to pause before it is drawn again. */
function Paced({ block }: { block: Block }): VNode {
  const holder = useRef<HTMLDivElement>(null);
  const [isInSight, setInSight] = useState(true);
  const [settled, setSettled] = useState(block);
  const drawn = useRef(block);
  useEffect(() => {
    const observer = new IntersectionObserver((entries) => setInSight(entries[entries.length - 1].isIntersecting));
    if (holder.current) observer.observe(holder.current);
    return () => observer.disconnect();
  }, []);
  useEffect(() => {
    const timer = drawn.current === block ? undefined : setTimeout(() => setSettled(block), CATCH_UP_MS);
    return () => clearTimeout(timer);
  }, [block]);
  if (isInSight || settled === block) drawn.current = block;
  return <div ref={holder}>{useMemo(() => blockNode(drawn.current), [drawn.current])}</div>;
}

/** A table keeps its filter and its order when τ joins its title. */
function keyOf({ kind, title, plot = '' }: Block): string {
  return `${kind} ${plot} ${title.replace(/, smoothed.*/, '')}`;
}

/** A view, made and drawn again only when one of `from` changes. */
export function Blocks({ view, from }: { view(): Block[]; from: readonly unknown[] }): VNode {
  return useMemo(
    () => (
      <>
        {view().map((block) => (
          <Paced key={keyOf(block)} block={block} />
        ))}
      </>
    ),
    from,
  );
}
