import type { ComponentChildren, VNode } from 'preact';
import type { Block } from '../../core/report/figure';
import { PictureMenu } from './picture-menu';

export function Section({
  block,
  actions,
  children,
}: {
  block: Block;
  actions: ComponentChildren;
  children: ComponentChildren;
}): VNode {
  return (
    <section class={`block ${block.kind}`}>
      <div class="heading">
        <h2 title={block.title}>{block.title}</h2>
        <PictureMenu block={block} />
        {actions}
      </div>
      <p class="caption">{block.caption}</p>
      {children}
    </section>
  );
}
