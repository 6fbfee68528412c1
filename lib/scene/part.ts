// A child that is a stream: each emission replaces what the last one showed.
import { isObservable, type Unsubscribable } from 'rxjs';
import { follow } from '../layout/subjects';
import type { Element, PartContent } from '../layout/types';
import { toElements } from '../layout/widget';
import { TauError } from '../protocol/errors';
import { isSameList, same } from '../protocol/values';
import { Follower } from './content';
import type { Instance } from './instance';
import type { Tree } from './tree';

export const notAnElement = (found: string): TauError =>
  new TauError('bad-value', `An element is needed, not ${found}.`);

const NOTHING: readonly Element[] = [];

/** What tells a user which control they are about to use. */
const LOOKS = new Set(['note', 'icon', 'image']);

/** Streams and loaded pictures are the same only if they are one object. */
const isSameProp = (a: unknown, b: unknown, mode?: string): boolean =>
  a === b || (mode !== 'picture' && !isObservable(a) && !isObservable(b) && same(a, b));

/** The props in which an element differs from what an instance shows. Handlers are not shown. */
function differences({ element: old }: Instance, { widget, props }: Element): string[] {
  return Object.keys({ ...old.props, ...props }).filter((name) => {
    const [before, after] = [old.props[name], props[name]];
    if (typeof before === 'function' && typeof after === 'function') return false;
    return !isSameProp(before, after, widget.rules[name]?.mode);
  });
}

function canBecome(instance: Instance, element: Element): boolean {
  const { element: old, node, children } = instance;
  if (old === element) return true;
  if (old.widget !== element.widget || old.id !== element.id) return false;
  if (old.content || element.content || element.setUp) return false;
  // A link and a button are different controls on the page.
  if ((old.props.href === undefined) !== (element.props.href === undefined)) return false;
  const canChange = (name: string): boolean =>
    !['fixed', 'list'].includes(old.widget.rules[name]?.mode ?? '') &&
    !('enabled' in node && LOOKS.has(name));
  return (
    differences(instance, element).every(canChange) && canAllBecome(children, element.children)
  );
}

const canAllBecome = (instances: readonly Instance[], elements: readonly Element[]): boolean =>
  instances.length === elements.length &&
  instances.every((instance, at) => canBecome(instance, elements[at]!));

function become(instances: readonly Instance[], elements: readonly Element[]): void {
  instances.forEach((instance, at) => {
    const element = elements[at]!;
    if (instance.element === element) return;
    instance.become(element, differences(instance, element));
    become(instance.children, element.children);
  });
}

class Part extends Follower {
  private shown = NOTHING;

  constructor(
    part: Instance,
    private readonly tree: Tree,
    private readonly content: PartContent,
  ) {
    super(part);
  }

  protected get description(): string {
    const { instance: part } = this;
    const whole = part.node.kind === 'group' ? part.parent : part;
    return `a part of ${whole?.description ?? 'the page'}`;
  }

  override error(cause: unknown): void {
    super.error(cause);
    this.run(() => this.failed());
  }

  protected apply(emitted: unknown): void {
    const { cellOf } = this.content;
    if (!cellOf) return this.show(toElements(emitted, notAnElement));
    const cell = cellOf(emitted);
    const isText = typeof cell === 'string' || typeof cell === 'number';
    this.instance.prop('note')?.push(isText ? cell : undefined);
    this.show(isText ? NOTHING : toElements(cell, notAnElement));
  }

  /** What it showed last may be just what the program meant to take away. */
  protected override failed(): void {
    this.show(NOTHING);
  }

  private show(elements: readonly Element[]): void {
    const { instance: part, tree } = this;
    if (isSameList(elements, this.shown)) return;
    const mayBecome = this.content.cellOf !== undefined;
    if (mayBecome && canAllBecome(part.children, elements)) {
      become(part.children, elements);
    } else {
      const scope = tree.scopeFor(elements, part.scope);
      tree.rearrange(
        part,
        elements.map((element) => ({ element, scope, mayBecome })),
      );
    }
    this.shown = elements;
  }
}

export const followPart = (part: Instance, tree: Tree, content: PartContent): Unsubscribable =>
  new Part(part, tree, content).follow(follow(content.source));
