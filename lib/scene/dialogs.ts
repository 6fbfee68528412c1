import { NEVER } from 'rxjs';
import { extend, group } from '../layout/widget';
import { dialog, type DialogProps } from '../layout/widgets/dialog';
import { followContent } from './followers';
import { Instance } from './instance';
import { Scope } from './scope';
import type { Stage } from './stage';
import { type Place, type Plan, Tree } from './tree';

/** Has no id, since it stands for the screen itself. Its children change, but by hand. */
const HOLDER = extend(group([]), { content: { source: NEVER } });

interface Open {
  shown: Instance | Plan;
  readonly resolve: (result: unknown) => void;
}

/** The dialogs over a layout. They outlive it. */
export class Dialogs {
  readonly tree: Tree;
  /** Its children are the dialogs, the topmost last. */
  readonly root: Instance;
  private open: Open[] = [];
  private isArranging = false;

  constructor(stage: Stage<Instance>, place: Place) {
    this.tree = new Tree(stage, place, followContent);
    this.root = new Instance(HOLDER, undefined, new Scope(new Map()), stage);
    this.root.takeChildren();
  }

  /** Resolves with what `close` is given. Rejects if the dialog cannot be made. */
  show(
    props: DialogProps,
    render: (close: (result?: unknown) => void) => unknown,
  ): Promise<unknown> {
    return new Promise((resolve) => {
      let opened: Open | undefined = undefined;
      let isClosed = false;
      const element = dialog(
        props,
        render((result) => {
          isClosed = true;
          resolve(result);
          this.close(opened);
        }),
      );
      if (isClosed || this.root.isEnded) return resolve(undefined);
      opened = {
        shown: { element, scope: this.tree.scopeFor([element], this.root.scope) },
        resolve,
      };
      this.open = [...this.open, opened];
      this.arrange();
    });
  }

  dismiss(id: string): void {
    const instance = this.tree.find(id);
    this.close(this.open.find(({ shown }) => shown === instance));
  }

  end(): void {
    for (const { resolve } of this.open.splice(0)) resolve(undefined);
    this.tree.unmount(this.root);
  }

  private close(dialog: Open | undefined): void {
    if (!dialog) return;
    dialog.resolve(undefined);
    this.open = this.open.filter((other) => other !== dialog);
    this.arrange();
  }

  /** What a dialog binds may open or close one, even while it is being mounted. */
  private arrange(): void {
    if (this.isArranging || this.root.isEnded) return;
    const { open } = this;
    this.isArranging = true;
    try {
      const mounted = this.tree.rearrange(
        this.root,
        open.map(({ shown }) => shown),
      );
      open.forEach((dialog, at) => (dialog.shown = mounted[at]!));
    } catch (error) {
      this.open = open.filter(({ shown }) => shown instanceof Instance);
      throw error;
    } finally {
      this.isArranging = false;
    }
    if (this.open !== open) this.arrange();
  }
}
