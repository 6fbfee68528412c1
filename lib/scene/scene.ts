// All that one user is being shown: a layout, and the dialogs over it.
import { BehaviorSubject, type Unsubscribable } from 'rxjs';
import type { Layout } from '../layout/types';
import type { DialogProps } from '../layout/widgets/dialog';
import { PLAIN, type Speech, speechFor } from '../protocol/language';
import type { ClientPacketOf } from '../protocol/client-packets';
import type { Context } from '../protocol/context';
import { type TauError, wrapError } from '../protocol/errors';
import type { Limits } from '../protocol/limits';
import { isInput } from '../protocol/tree';
import { Unicast } from '../streams/unicast';
import { Detail } from './detail';
import { Dialogs } from './dialogs';
import { Form } from './forms';
import { Input } from './input';
import type { Instance } from './instance';
import { MessageSlot } from './message-slot';
import { followPart } from './part';
import type { RowEdits } from './row-edits';
import { Rows } from './rows';
import { ShownLayout } from './shown-layout';
import type { Slot } from './slot';
import type { Tree, TreeHost } from './tree';

/**
 * What has changed: a prop, or the children of an instance. The subscriber reads the change when it
 * is ready to, with `Slot.take` and `Instance.takeChildren`, and until then it is not emitted again.
 */
export type Change =
  | Slot
  | Instance
  /** There is another layout. All of it is to be taken. */
  | { readonly shown: ShownLayout }
  | { readonly removed: Instance | ShownLayout };

export class Scene implements TreeHost {
  readonly change$ = new Unicast<Change>();
  /**
   * The changes that the subscriber has put off, in order. While there are any, a changed prop joins
   * them and is not emitted. That takes a seventh off the library's own share of a broadcast's CPU.
   */
  queue: (Slot | Instance)[] = [];
  readonly input: Input;
  windows: TreeHost['windows'] = 'none';
  private presence$: BehaviorSubject<boolean> | undefined;
  private shown: ShownLayout | undefined;
  private over: Dialogs | undefined;
  private serial = 0;
  private locale: string | undefined;
  private isEnded = false;

  constructor(
    readonly context: Context,
    private readonly phoneLanguage?: string,
  ) {
    this.input = new Input(context, this);
  }

  get layout(): ShownLayout | undefined {
    return this.shown;
  }

  /** In the layout's language, or else the phone's. */
  get speech(): Speech {
    const language = this.locale ?? this.phoneLanguage;
    return language ? speechFor(language, this.context.words ?? {}) : PLAIN;
  }

  /** What holds the dialogs, once there has been one. */
  get dialogs(): Instance | undefined {
    return this.over?.root;
  }

  /** How many elements it has. */
  get size(): number {
    return (this.shown?.tree.size ?? 0) + (this.over?.tree.size ?? 0);
  }

  get isPresent$(): BehaviorSubject<boolean> {
    return (this.presence$ ??= new BehaviorSubject(true));
  }

  /** The client sees other rows of a long list. */
  askForRows(request: ClientPacketOf<'Window'>): void {
    const rows = this.find(request.id)?.content;
    if (rows instanceof Rows) rows.ask(request);
  }

  /** By the id that the client knows. */
  find(id: string): Instance | undefined {
    const found = this.shown?.tree.find(id) ?? this.over?.tree.find(id);
    // A client with windows can have rows made, and guess their ids before it is sent them.
    return this.windows === 'near' && !found?.isSent ? undefined : found;
  }

  /** Replaces the layout. If the new one is past a limit, this throws and the old one stays. */
  show(layout: Layout): ShownLayout {
    this.locale = layout.props.locale as string | undefined;
    // The new one subscribes before the old one lets go, so a shared source is not restarted.
    const shown = new ShownLayout(layout, this);
    if (this.isEnded) {
      shown.end();
      return shown;
    }
    const previous = this.shown;
    if (previous) shown.keepPageOf(previous);
    previous?.retire();
    this.shown = shown;
    this.change$.next({ shown });
    this.endLayout(previous);
    return shown;
  }

  clear(): void {
    const previous = this.shown;
    previous?.retire();
    this.shown = undefined;
    this.endLayout(previous);
  }

  dialog(
    props: DialogProps,
    render: (close: (result?: unknown) => void) => unknown,
  ): Promise<unknown> {
    if (this.isEnded) return Promise.resolve(undefined);
    this.over ??= new Dialogs(this, {
      hasPage: (id) => this.shown?.hasPage(id) ?? false,
      hasId: (id) => this.shown?.hasId(id) ?? false,
    });
    const result = this.over.show(props, render);
    // Reported as well, so that a promise which nobody awaits neither ends the process nor hides it.
    result.catch((error: unknown) =>
      this.report(wrapError('handler-failed', 'A dialog was not shown', error)),
    );
    return result;
  }

  dismiss(id: string): void {
    this.over?.dismiss(id);
  }

  /** Puts right whatever the user changed that never arrived here. */
  resendInputs(): void {
    const { shown, over } = this;
    for (const instance of [...(shown?.tree.instances ?? []), ...(over?.tree.instances ?? [])]) {
      if (!isInput(instance.node) || instance.node.notify) this.input.putRight(instance);
    }
    if (shown && shown.layout.pages.length > 1) shown.page.resend();
  }

  end(): void {
    this.isEnded = true;
    this.clear();
    this.over?.end();
  }

  // The rest is for its trees and their instances.

  get limits(): Limits {
    return this.context.limits;
  }

  get rowEdits(): RowEdits {
    return this.input.rowEdits;
  }

  makeId(): string {
    return `#${++this.serial}`;
  }

  follow(instance: Instance, tree: Tree): Unsubscribable | undefined {
    const { content } = instance.element;
    if (!content) return undefined;
    if ('renderFor' in content) return new Detail(instance, tree, content);
    if ('layOut' in content) return new Form(instance, tree, content);
    return 'items' in content
      ? new Rows(instance, tree, content)
      : followPart(instance, tree, content);
  }

  changed(slot: Slot): void {
    if (this.queue.length > 0 && !(slot instanceof MessageSlot)) this.queue.push(slot);
    else this.change$.next(slot);
  }

  rearranged(instance: Instance): void {
    this.change$.next(instance);
  }

  restricted(): void {
    this.input.restricted();
  }

  leaving(instance: Instance): void {
    this.input.forget(instance);
    this.change$.next({ removed: instance });
  }

  report(error: TauError): void {
    this.context.report(error, 'program');
  }

  private endLayout(layout: ShownLayout | undefined): void {
    if (!layout) return;
    layout.end();
    this.change$.next({ removed: layout });
  }
}
