import type { Diagnostic } from '../../base/diagnostic';
import { UNSUPPORTED_NAMES } from './builtins';
import { positionAt, type Span } from '../../base/source';
import { didYouMean, nearest } from '../../base/suggest';
import { LIMITS } from '../limits';
import type { Declaration, Expression, Name, Statement } from '../syntax/tree';
import type { Dummy, Entity, Resolution, Shape } from './symbols';

/**
 * What a variable means at some place: an unknown of the problem, a number (its start or its optimal value),
 * or nothing, because only data may stand there.
 */
export type VariableUse = 'unknown' | 'number' | 'barred';

/** The names that are visible while a model is resolved, and what has been found so far. */
export class Scope {
  /** The declaration being resolved. */
  owner?: Entity;
  variables: VariableUse = 'barred';
  /** Set within a statement that has a syntax error, where other messages would be noise. */
  muted = false;
  /** The outermost statement being resolved. */
  statement?: Statement;
  depth = 0;
  isInRepeat = false;
  /** Whether a declaration may read results by their suffixes, as it may in a script. */
  allowsResults = false;
  /** Innermost last. */
  readonly visible: Dummy[] = [];

  /** `declarations` holds the first of each name in the whole model, so that a use before it can be explained. */
  constructor(
    public found: Resolution,
    readonly shapeOf: (scope: Scope, node: Expression) => Shape,
    private readonly declarations: ReadonlyMap<string, Declaration> = new Map(),
    private readonly refusedNames: ReadonlySet<string> = new Set(),
  ) {}

  find(text: string): Entity | Dummy | undefined {
    return this.visible.findLast((dummy) => dummy.name?.text === text) ?? this.found.entities.get(text);
  }

  /** Finds what a name means, and records that or an error. */
  use(name: Name): Entity | Dummy | undefined {
    const symbol = this.find(name.text);
    if (!symbol) return void this.reportUnknown(name);
    this.found.occurrences.push({ name, symbol, declares: false });
    if (symbol.kind !== 'dummy') this.owner?.needs.add(symbol);
    return symbol;
  }

  introduce(dummy: Dummy): void {
    this.visible.push(dummy);
    this.found.dummies.push(dummy);
    this.owner?.dummies.push(dummy);
    if (dummy.name) this.found.occurrences.push({ name: dummy.name, symbol: dummy, declares: true });
  }

  /** Forgets the indices that `action` introduces, once it is done. */
  nested<T>(action: () => T): T {
    const count = this.visible.length;
    const result = action();
    this.visible.length = count;
    return result;
  }

  note(effect: keyof Resolution['effects']): void {
    if (this.statement) this.found.effects[effect].add(this.statement);
  }

  get isQuiet(): boolean {
    return this.muted || this.found.diagnostics.length >= LIMITS.errors;
  }

  error(code: string, message: string, span: Span, extra?: Pick<Diagnostic, 'related' | 'fixes'>): void {
    if (!this.isQuiet) this.found.diagnostics.push({ severity: 'error', code, message, span, ...extra });
  }

  misspelt(message: string, { text, span }: Name, meant: string | undefined): void {
    if (this.refusedNames.has(text)) return;
    const fixes = meant === undefined ? undefined : [{ title: `Change to '${meant}'`, edits: [{ span, text: meant }] }];
    this.error('unknown-name', message + didYouMean(meant), span, { fixes });
  }

  private reportUnknown(name: Name): void {
    const { text, span } = name;
    if (this.isQuiet || text === '') return;
    const later = this.declarations.get(text)?.name.span;
    if (later) {
      const message = `'${text}' is used before it is declared, on line ${positionAt(later.file, later.start).line}. Move that declaration up.`;
      return this.error('unknown-name', message, span, { related: [{ span: later, message: 'It is declared here.' }] });
    }
    const ended = this.found.dummies.findLast((dummy) => dummy.name?.text === text)?.scope;
    if (
      ended?.file === span.file &&
      ended.start >= (this.statement?.span.start ?? 0) &&
      !';}'.includes(span.file.text[ended.end - 1])
    ) {
      const message = `The index '${text}' does not reach this far: a sum ends at the next + or −. Put its terms in brackets.`;
      return this.error('unknown-name', message, span, {
        related: [{ span: ended, message: `'${text}' is known here.` }],
      });
    }
    const reason = UNSUPPORTED_NAMES.get(text);
    if (reason) return this.error('unsupported', `Saddle does not support ${text}. ${reason}`, span);
    const [, factor, rest] = /^(\d+)(.*)/.exec(text) ?? [];
    if (factor && this.find(rest)) return this.misspelt(`'${text}' is not declared.`, name, `${factor}*${rest}`);
    this.misspelt(`'${text}' is not declared.`, name, nearest(text, this.names()));
  }

  private *names(): Iterable<string> {
    for (const { name } of this.visible) if (name) yield name.text;
    yield* this.found.entities.keys();
  }
}
