// All that one user is being shown: a layout, and the dialogs over it.
import type { Layout } from '../layout/types';
import type { DialogProps } from '../layout/widgets/dialog';
import type { ClientPacketOf } from '../protocol/client-packets';
import type { Context } from '../protocol/context';
import { wrapError } from '../protocol/errors';
import { isInput } from '../protocol/tree';
import { Dialogs } from './dialogs';
import { Input } from './input';
import type { Instance } from './instance';
import { Rows } from './rows';
import { ShownLayout } from './shown-layout';
import { Stage } from './stage';

export class Scene extends Stage<Instance> {
  readonly input = new Input(this);
  private shown: ShownLayout | undefined;
  private over: Dialogs | undefined;
  private isEnded = false;

  constructor(
    context: Context,
    private readonly phoneLanguage?: string,
  ) {
    super(context);
    this.language = phoneLanguage;
    this.unusable$.listen(this.input);
  }

  get layout(): ShownLayout | undefined {
    return this.shown;
  }

  /** What holds the dialogs, once there has been one. */
  get dialogs(): Instance | undefined {
    return this.over?.root;
  }

  /** How many elements it has. */
  get size(): number {
    return (this.shown?.tree.size ?? 0) + (this.over?.tree.size ?? 0);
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
    this.language = (layout.props.locale as string | undefined) ?? this.phoneLanguage;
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
    this.change$.next('shown');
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

  private endLayout(layout: ShownLayout | undefined): void {
    if (!layout) return;
    layout.end();
    this.change$.next({ removed: layout });
  }
}
