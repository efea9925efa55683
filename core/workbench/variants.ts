import { InputError } from '../base/diagnostic';
import type { Watch } from '../base/watch';
import type { LoadedModel } from '../commands/load';
import type { SessionOptions } from '../commands/parametric-options';
import { questionOf } from '../commands/question';
import { Session } from '../commands/session';
import { onTopOf } from '../commands/study';
import type { Instance } from '../model/model';
import { isHandleName } from '../model/parameters/handles';
import { postOrder } from '../model/expression/walk';
import type { LiveParameter, Problem } from '../model/problem';
import type { Outline, ParameterState, Scenario } from './answer';
import { outlineOf } from './outline';

/** A model in one scenario. */
export interface Variant {
  /** It stands at this variant until the next is asked for. */
  readonly session: Session;
  /** Problems of one instance differ only in their numbers. */
  readonly instance: Instance;
  readonly outline: Outline;
  readonly problem: Problem;
  readonly parameters: readonly ParameterState[];
}

type Asked = SessionOptions & { readonly live: readonly string[] };

/** The model as its files have it, with some sliders and in some mode. */
interface Written {
  readonly key: string;
  readonly parameters: readonly LiveParameter[];
  /** The parameters that a cost, a side or a bound with a slider is made of. */
  readonly behind: ReadonlySet<string>;
}

function behindHandles({ parameters, links }: Problem): Set<string> {
  if (!parameters.some(({ name }) => isHandleName(name))) return new Set();
  const together = links.flatMap(({ formula }) => {
    const names = postOrder([formula]).flatMap((node) => (node.op === 'parameter' ? parameters[node.index].name : []));
    return names.some(isHandleName) ? names : [];
  });
  const shaping = parameters.filter(({ role }) => role !== 'numeric').map(({ name }) => name);
  return new Set([...together, ...shaping].filter((name) => !isHandleName(name)));
}

/** Puts a model into scenarios, and expands it again only when its sliders, its mode or its shape change. */
export class Variants {
  private written?: Written;
  private opened?: { readonly key: string; readonly session: Session };
  private last?: { readonly key: string; readonly variant: Variant };

  constructor(
    private readonly model: LoadedModel,
    private readonly options: SessionOptions,
  ) {}

  /** The same object for the same scenario. Throws `InputError` and `Stopped`. */
  of(scenario: Scenario, watch: Watch): Variant {
    const { added, moves } = scenario;
    const asked = { ...questionOf(scenario), live: added };
    const { parameters: inFiles, behind } = this.asWritten(asked, watch);
    const written = new Map(inFiles.map(({ name, value }) => [name, value]));
    const holding = new Map(
      moves.filter((move) => written.get(move.name) === move.written).map(({ name, value }) => [name, value]),
    );
    // A live cost or side only adds its own change to its formula. To stand for the whole number, it must be made anew.
    const settled = Object.fromEntries([...holding].filter(([name]) => behind.has(name)));
    const session = this.open(asked, settled, watch);
    session.watch = watch;
    const key = JSON.stringify([added, moves]);
    if (this.last?.key === key) return this.last.variant;
    const before = this.last?.variant;
    this.last = undefined;
    const parameters = session.live.parameters
      .filter(({ name }) => written.has(name))
      .map(({ name, value, lower, upper, isStrict, isWhole, role, valueSpan }): ParameterState => {
        const own = written.get(name) ?? value;
        const resting = isHandleName(name) ? value : own;
        return {
          ...{ name, value: holding.get(name) ?? resting, written: own, resting, lower, upper, isStrict },
          isWhole: isWhole ?? (role === 'structural' && Number.isInteger(own)),
          isWritable: !!valueSpan,
        };
      });
    const problem = session.move(Object.fromEntries(parameters.map(({ name, value }) => [name, value])));
    // Strict bounds and `check` statements are tested only when the model is expanded.
    if (holding.size > 0 && this.model.hasChecks) session.presentInstance();
    const { instance } = session;
    const outline = before?.instance === instance ? before.outline : outlineOf(session.model, instance);
    this.last = { key, variant: { session, instance, outline, problem, parameters } };
    return this.last.variant;
  }

  release(): void {
    this.opened?.session.release();
    this.opened = this.last = undefined;
  }

  private asWritten(asked: Asked, watch: Watch): Written {
    const key = JSON.stringify(asked);
    if (this.written?.key === key) return this.written;
    const { problem } = this.open(asked, {}, watch).live.instance;
    return (this.written = { key, parameters: problem.parameters, behind: behindHandles(problem) });
  }

  private open({ live: added, ...mode }: Asked, settled: Record<string, number>, watch: Watch): Session {
    const key = JSON.stringify([added, mode, settled]);
    if (this.opened?.key === key) return this.opened.session;
    const set = { ...mode.set, ...this.options.set, ...settled };
    this.release();
    watch.report({ stage: 'reading' });
    const attempt = (live: readonly string[]): Session | InputError => {
      try {
        return new Session(this.model, { ...onTopOf(this.options, mode), set, live }, watch);
      } catch (error) {
        if (error instanceof InputError) return error;
        throw error;
      }
    };
    let session = attempt(added);
    // An edit may have removed what a slider stood for.
    if (session instanceof InputError && added.length > 0)
      session = attempt(added.filter((name) => attempt([name]) instanceof Session));
    if (session instanceof InputError) throw session;
    this.opened = { key, session };
    return session;
  }
}
