// Mounting and ending subtrees: of a layout, a row, a part or a dialog.
import type { Unsubscribable } from 'rxjs';
import { indexIds } from '../layout/ids';
import type { Element } from '../layout/types';
import { group } from '../layout/widget';
import type { TauError } from '../protocol/errors';
import { pastLimit } from '../protocol/limits';
import { traitsOf } from '../protocol/traits';
import { Instance } from './instance';
import { Scope } from './scope';
import type { Stage } from './stage';

/** What a tree is shown as part of. */
export interface Place {
  hasPage(id: string): boolean;
  /** Whether the program has chosen this id for something. */
  hasId(id: string): boolean;
}

/** An element that has been checked, and is ready to be mounted. */
export interface Plan {
  readonly element: Element;
  readonly scope: Scope;
  /** Whether it may go on as another element. Then all have ids, so that even a constant can change. */
  readonly mayBecome?: boolean;
}

/** Most rows have none, and an empty Map weighs 0.2 KiB. */
const NO_IDS = new Map<string, Element>();

/** Once mounted, one plain group is like any other. Each row has one, and sharing saves 0.2 KiB there. */
const GROUP = group([]);
const isPlainGroup = ({ kind, content }: Element): boolean => kind === 'group' && !content;

const ownCount = ({ node }: Instance): number => (traitsOf(node).isBoxless ? 0 : 1);
export const countOf = (instance: Instance): number =>
  instance.children.reduce((sum, child) => sum + countOf(child), ownCount(instance));

export class Tree {
  private readonly byId = new Map<string, Instance>();
  private count = 0;
  private isLimited = true;

  constructor(
    readonly stage: Stage<Instance>,
    private readonly place: Place,
    /** Subscribes to what gives an instance its children. */
    private readonly follow: (instance: Instance, tree: Tree) => Unsubscribable | undefined,
  ) {}

  get instances(): Iterable<Instance> {
    return this.byId.values();
  }

  /** How many elements it has. */
  get size(): number {
    return this.count;
  }

  /** For a test client, which is given all the rows that a browser could scroll to. */
  liftLimit(): void {
    this.isLimited = false;
  }

  find(id: string): Instance | undefined {
    return this.byId.get(id);
  }

  /** Gives some elements ids of their own, inside `around`. Throws if their ids are wrong. */
  scopeFor(
    elements: readonly Element[],
    around: Scope,
    row?: { list: string; key: string },
  ): Scope {
    const hasPage = (id: string): boolean => this.place.hasPage(id);
    const ids = indexIds(elements, { hasPage, find: (id) => around.find(id) });
    return new Scope(ids.size > 0 ? ids : NO_IDS, around, this, row?.list, row?.key);
  }

  /** Mounts elements that have no parent. Throws if they are past a limit. */
  mountRoots(plans: readonly Plan[]): Instance[] {
    this.reserve(plans, 0);
    return plans.map((plan) => this.mount(plan.element, plan, undefined));
  }

  /**
   * Gives `parent` other children: those that stay, and plans for new ones. The rest end. If the
   * outcome would be past a limit, this throws and nothing changes.
   */
  rearrange(parent: Instance, wanted: readonly (Instance | Plan)[]): readonly Instance[] {
    const staying = new Set(wanted);
    const leaving = parent.children.filter((child) => !staying.has(child));
    const plans = wanted.filter((each): each is Plan => !(each instanceof Instance));
    const freed = leaving.reduce((sum, child) => sum + countOf(child), 0);
    this.reserve(plans, parent.depth, freed);
    // The new subscribe before the old let go, so a source that they share is not restarted.
    this.count -= freed;
    const children = wanted.map((each) =>
      each instanceof Instance ? each : this.mount(each.element, each, parent),
    );
    this.count += freed;
    for (const child of leaving) child.retire();
    parent.setChildren(children);
    // What has just run may have ended the parent.
    for (const child of parent.isEnded ? [...leaving, ...children] : leaving) this.unmount(child);
    return children;
  }

  /** Ends a subtree. With `keepsIds` it can still be found, as the view of a layout needs. */
  unmount(instance: Instance, keepsIds = false): void {
    if (instance.isEnded) return;
    this.stage.unusable$.next(instance);
    this.stage.change$.next({ removed: instance });
    if (instance.isEnded) return;
    this.count -= ownCount(instance);
    if (!keepsIds) this.byId.delete(instance.node.id);
    instance.end();
    for (const child of instance.children) this.unmount(child, keepsIds);
  }

  private reserve(plans: readonly Plan[], depth: number, freed = 0): void {
    const { limits } = this.stage.context;
    const count = plans.reduce((sum, { element }) => sum + element.count, this.count);
    if (this.isLimited && count - freed > limits.layoutElements)
      throw pastLimit(limits, 'layoutElements');
    if (plans.some(({ element }) => depth + element.depth > limits.layoutDepth))
      throw pastLimit(limits, 'layoutDepth');
    this.count = count;
  }

  private mount(given: Element, plan: Plan, parent: Instance | undefined): Instance {
    const { stage } = this;
    const element =
      given.setUp?.((error: TauError) => stage.report(error), stage.speech, stage.context) ?? given;
    this.count += element.count - given.count;
    const instance = new Instance(
      isPlainGroup(element) ? GROUP : element,
      parent,
      plan.scope,
      stage,
    );
    const { node } = instance;
    instance.open(plan.mayBecome);
    const mayChange = instance.slots.length > 0 || element.content || plan.mayBecome;
    const isNamed = 'enabled' in node || given.setUp || traitsOf(node).isNamed;
    if (node.id === '' && (mayChange || isNamed)) node.id = this.makeId();
    if (node.id !== '') this.byId.set(node.id, instance);
    if (element.children.length > 0)
      instance.setChildren(element.children.map((child) => this.mount(child, plan, instance)));
    const content = this.follow(instance, this);
    if (content) instance.keep(content);
    return instance;
  }

  /** Each showing makes new ids, so a tap meant for one element never lands on the next. */
  makeId(): string {
    let id: string;
    do id = this.stage.makeId();
    while (this.place.hasId(id));
    return id;
  }
}
