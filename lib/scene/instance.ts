import { EMPTY, type Observable, of, ReplaySubject, Subject, type Unsubscribable } from 'rxjs';
import { describePage } from '../layout/page';
import type { Element } from '../layout/types';
import { describe } from '../layout/widget';
import { quote } from '../protocol/errors';
import type { LayoutNode } from '../protocol/nodes';
import { isInput } from '../protocol/tree';
import { Bindings } from './bindings';
import { fieldOf } from './forms/field';
import type { Scope } from './scope';
import type { Slot } from './slot';
import type { Stage } from './stage';

/** A width and a height, in the client's pixels. */
export interface Size {
  /** From left to right. */
  readonly width: number;
  /** From top to bottom. */
  readonly height: number;
}

/** What few instances need, kept apart since a server may hold many thousands that are idle. */
interface Extras {
  clicks?: Subject<void>;
  ended?: Subject<void>;
  pictureSize?: Subject<Size>;
  content?: Unsubscribable;
  /** The children that were last taken. */
  shown?: readonly Instance[];
  isRearranged?: boolean;
  isFallback?: boolean;
}

const NO_CHILDREN: readonly Instance[] = [];

/** V8 leaves room for four props in an empty literal, which saves 24 bytes. A group needs no more than two. */
const newNode = (kind: string, id: string): LayoutNode =>
  (kind === 'group' ? { kind, id } : Object.assign({}, { kind, id })) as LayoutNode;

/** An element as it is being shown to one client. Its node has no children: the instance has them. */
export class Instance extends Bindings<LayoutNode, Instance> {
  protected isShown = false;
  private below = NO_CHILDREN;
  private extras: Extras | undefined;
  /** For an input that has had no value from the program or the user: whether its first one fits. */
  private start: 'fits' | 'unfit' | undefined;

  constructor(
    private source: Element,
    readonly parent: Instance | undefined,
    readonly scope: Scope,
    stage: Stage<Instance>,
  ) {
    const id = source.id === undefined ? '' : scope.idOf(source.id);
    super(newNode(source.widget.kind, id), stage);
    if ((parent?.node.kind === 'custom' && source.kind !== 'state') || parent?.isFallback)
      this.extras = { isFallback: true };
  }

  /** Whether it is, or is in, what shows in place of a custom widget. */
  get isFallback(): boolean {
    return this.extras?.isFallback ?? false;
  }

  get element(): Element {
    return this.source;
  }

  get children(): readonly Instance[] {
    return this.below;
  }

  /** What brings its children, if they change. */
  get content(): Unsubscribable | undefined {
    return this.extras?.content;
  }

  /** The id that the program is told. */
  get name(): string {
    const { node, parent } = this;
    if (node.kind === 'state') return `${parent?.name}.${node.key}`;
    return this.scope.path + (this.source.id ?? node.id);
  }

  /** What a message calls it: its name or, if the program gave it none, its note. */
  get mention(): string {
    const { node, source } = this;
    return quote((source.id === undefined && 'note' in node && node.note) || this.name);
  }

  get description(): string {
    const { node, source, parent } = this;
    if (node.kind === 'page') return describePage(source);
    if (node.kind === 'state') return `${describe('state', node.key)} of ${parent?.description}`;
    return describe(node.kind, source.id && this.name, 'note' in node ? node.note : undefined);
  }

  get depth(): number {
    return this.node.kind === 'page' ? 0 : (this.parent?.depth ?? 0) + 1;
  }

  /** Whether the client has been sent it. */
  get isSent(): boolean {
    return this.isShown;
  }

  get isVisible(): boolean {
    return this.node.visible !== false && (this.parent?.isVisible ?? true);
  }

  get isUsable(): boolean {
    return 'enabled' in this.node && this.node.enabled === true && this.isVisible;
  }

  get clicks(): Observable<void> {
    return this.isEnded ? EMPTY : ((this.extras ??= {}).clicks ??= new Subject()).asObservable();
  }

  /** Emits once, when it ends or at once if it has. */
  get ended$(): Observable<void> {
    return this.isEnded ? of(undefined) : ((this.extras ??= {}).ended ??= new ReplaySubject(1));
  }

  get pictureSize(): Subject<Size> {
    return ((this.extras ??= {}).pictureSize ??= new ReplaySubject(1));
  }

  /** Whether it is `ancestor`, or below it. */
  isIn(ancestor: object | undefined): boolean {
    return this === ancestor || (this.parent?.isIn(ancestor) ?? false);
  }

  /** The slot of one of its props, if its kind has that prop. */
  prop(name: string): Slot | undefined {
    const rule = this.source.widget.rules[name];
    return rule && this.slot(name, rule);
  }

  /** Subscribes to all that its own props bind. With `mayBecome`, its constants come from a row's item. */
  open(mayBecome = false): void {
    const { node, scope } = this;
    const { widget, props } = this.source;
    this.fill(widget.rules, fieldOf(this) ? { ...props, error: this.errorSource() } : props);
    if (node.kind === 'button' && node.reports)
      node.reports = node.reports.map((id) => scope.idOf(id));
    if (node.kind === 'button' && props.onHold) node.holdable = true;
    const value = this.findSlot('value');
    if (widget.initial && (value || props.value === undefined)) this.startValue();
    const source = this.valueSource(mayBecome);
    value?.bind(source);
  }

  /** Goes on as another element of the same kind, whose props `names` differ. */
  become(element: Element, names: readonly string[]): void {
    const hadField = fieldOf(this) !== undefined;
    this.source = element;
    for (const name of names)
      this.prop(name)?.bind(name === 'value' ? this.valueSource(true) : element.props[name]);
    if (hadField || fieldOf(this)) this.prop('error')?.bind(this.errorSource());
  }

  override retire(): void {
    super.retire();
    for (const child of this.below) child.retire();
  }

  clicked(): void {
    this.extras?.clicks?.next();
  }

  /** Keeps the subscription that brings its children. */
  keep(content: Unsubscribable): void {
    if (this.isEnded) content.unsubscribe();
    else (this.extras ??= {}).content = content;
  }

  setChildren(children: readonly Instance[]): void {
    const { extras } = this;
    this.below = children;
    if (!extras?.shown || extras.isRearranged) return;
    extras.isRearranged = true;
    this.stage.change$.next(this);
  }

  /** Counts it and its children as shown from now on, and gives the children that were. */
  takeChildren(): readonly Instance[] {
    this.isShown = true;
    if (!this.source.content) return this.below;
    const extras = (this.extras ??= {});
    const before = extras.shown ?? NO_CHILDREN;
    extras.shown = this.below;
    extras.isRearranged = false;
    return before;
  }

  override assign(slot: Slot, isFromUser: boolean): void {
    super.assign(slot, isFromUser);
    if (slot.value === false) this.stage.unusable$.next(undefined);
    if (slot.name !== 'error') fieldOf(this)?.inputChanged(isFromUser);
    if (!this.start) return;
    if (slot.name === 'value') this.start = undefined;
    // Options or bounds that come late count as if they had been there from the start.
    else if (this.start === 'unfit' || (slot.revision === 1 && !this.fits())) this.startValue();
  }

  override end(): void {
    super.end();
    this.extras?.content?.unsubscribe();
    this.extras?.clicks?.complete();
    this.extras?.pictureSize?.complete();
    this.extras?.ended?.next();
    this.extras?.ended?.complete();
  }

  private valueSource(isOfItem: boolean): unknown {
    const { value, onChange } = this.source.props;
    const isWatched = (this.scope.path !== '' || onChange !== undefined) && isInput(this.node);
    return isWatched ? this.stage.rowEdits.watch(this, value, isOfItem) : value;
  }

  private errorSource(): unknown {
    const { error } = this.source.props;
    return fieldOf(this)?.errorFor(this, error) ?? error;
  }

  private fits(): boolean {
    const { node } = this;
    return isInput(node) && this.source.widget.accept?.(node, node.value) !== undefined;
  }

  private startValue(): void {
    const { node } = this;
    const value = this.source.widget.initial?.(node);
    if (this.start || this.findSlot('value')) this.prop('value')?.push(value);
    else Object.assign(node, { value });
    this.start = this.fits() ? 'fits' : 'unfit';
  }
}
