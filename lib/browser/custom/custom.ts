// A widget of the program's own, in a shadow root.
import { Subscription } from 'rxjs';
import { say } from '../../protocol/language';
import type { NodeOf } from '../../protocol/nodes';
import { uncaughtIn } from './faults';
import { inboxOf, MAX_WAITING } from './inbox';
import { runModule } from './lifecycle';
import { type Loaded, partFor } from './load';
import { createBridge } from './model';
import { guardPointers } from './pointers';
import './policy';
import { addedCss, adopt, styleOf } from './styles';
import { h, setAttribute, setText } from '../rendering/dom';
import { reportFault } from '../link/state';
import { THEME_EVENT } from '../rendering/look';
import './custom.css';
import { hasOwnId, type Model, type Renderer } from '../rendering/widget';

/** A widget that throws in every frame must not fill the link. */
const MAX_FAULTS = 20;

const FRAME_CSS =
  ':host,.rx-tau-frame{display:grid;grid-template-columns:minmax(0,1fr)}' +
  ':where(button,input,select,textarea){font:inherit}';

interface Running {
  update(name?: string): void;
  end(): void;
}

function start(shown: Model<NodeOf<'custom'>>, box: HTMLElement): Running {
  const { module, id } = shown.node;
  const [host, frame, el] = [h('div'), h('div'), h('div')];
  // With an id of its own, so that a tap which was aimed at it does not go to what takes its place.
  const cover = h('div.missing');
  setAttribute(cover, 'data-id', '');
  box.replaceChildren(host, cover);

  const life = new AbortController();
  const { signal } = life;
  const following = new Subscription(() => life.abort());
  const told = new Set<string>();

  function report(error: unknown): void {
    const message = `The custom widget failed: ${String(error).slice(0, 500)}`;
    if (told.has(message) || told.size === MAX_FAULTS) return;
    told.add(message);
    console.error(error); // with its stack, for the widget's author
    reportFault(id, message);
  }
  const guard = (run: () => unknown): void => void new Promise((done) => done(run())).catch(report);
  const bridge = createBridge(shown, signal, guard);

  function fail(error: unknown): void {
    report(error);
    if (signal.aborted) return;
    following.unsubscribe();
    setText(cover, say('partNotShown'));
    box.replaceChildren(cover);
  }

  /** Published widgets look for either of these above themselves. */
  function showMode(): void {
    const { mode = 'light' } = document.documentElement.dataset;
    frame.className = `rx-tau-frame ${(frame.dataset.theme = mode)}`;
  }

  async function run(loaded: Loaded): Promise<void> {
    if ('fault' in loaded) return fail(loaded.fault);
    if (signal.aborted) return;
    const root = host.attachShadow({ mode: 'open' });
    let added = root.appendChild<ChildNode>(new Text());
    root.appendChild(frame).append(el);
    adopt(root, FRAME_CSS + loaded.css);
    following.add(
      addedCss(module).subscribe((css) => css && added.replaceWith((added = styleOf(css)))),
    );
    following.add(uncaughtIn(module).subscribe(report));
    following.add(guardPointers(box));
    addEventListener(THEME_EVENT, showMode, { signal });
    showMode();
    const rendering = (): void => cover.remove();
    await runModule(loaded.exports, { model: bridge.model, el, signal, guard, rendering });
    if (inboxOf(shown.node).length === MAX_WAITING)
      report(`${MAX_WAITING} messages were waiting for it to load. Any more were left out.`);
    bridge.rendered();
  }

  const part = partFor(shown.node);
  following.add(
    part.state$.subscribe(({ hasFailed }) => setText(cover, hasFailed ? say('partNotShown') : '')),
  );
  part.load(id).then(run).catch(fail);

  return {
    update(name) {
      if (name !== 'message') bridge.follow(name?.replace(/^state:/, ''));
      else bridge.deliver();
    },
    end: () => following.unsubscribe(),
  };
}

/** A new layout leaves a module running only if it is the same one, under the program's own id. */
const isSameWidget = (a: NodeOf<'custom'>, b: NodeOf<'custom'>): boolean =>
  a === b || (hasOwnId(a) && a.id === b.id && a.module === b.module && a.css === b.css);

export const custom: Renderer<'custom'> = (model) => {
  const el = h('div');
  let node = model.node;
  let running = start(model, el);
  return {
    el,
    update(name) {
      if (!isSameWidget(node, model.node)) {
        running.end();
        running = start(model, el);
      } else if (node !== model.node) {
        inboxOf(model.node).unshift(...inboxOf(node));
      }
      node = model.node;
      running.update(name);
    },
    destroy: () => running.end(),
  };
};

/** One key of its parent's state. It has nothing to show. */
export const state: Renderer<'state'> = (model) => ({
  el: h('span'),
  update: (name) => name === 'value' && model.parent?.update(`state:${model.node.key}`),
});
