// Runs a module as anywidget's specification says: its factory, then `initialize`, then `render`.

type Hook = (props: object) => unknown;

interface Hooks {
  readonly initialize?: Hook;
  readonly render?: Hook;
}

export interface Run {
  readonly model: object;
  readonly el: HTMLElement;
  /** Aborts when the widget leaves, or has failed. */
  readonly signal: AbortSignal;
  /** Called just before `render`. */
  rendering(): void;
  /** Calls a function of the widget's, and reports what it throws. */
  guard(run: () => unknown): void;
}

const noOthers = (ref: unknown): Promise<never> =>
  Promise.reject(
    new Error(`${String(ref)} cannot be resolved: a widget cannot hold another here.`),
  );

const host = { getWidget: noOthers, getModel: noOthers };

/** Before there was a default export, the hooks were exported by name. */
async function hooksOf(exports: unknown): Promise<Hooks> {
  const { default: given = exports } = exports as { default?: unknown };
  const hooks = (
    typeof given === 'function' ? await (given as () => unknown)() : given
  ) as Hooks | null;
  if (hooks?.render ?? hooks?.initialize) return hooks;
  throw new Error(
    'Its module must export { render } as its default, or a function that gives that.',
  );
}

/** Rejects if a hook fails. The caller then aborts the signal. */
export async function runModule(exports: unknown, run: Run): Promise<void> {
  const { model, el, signal } = run;
  const hooks = await hooksOf(exports);
  // A view is taken down before what `initialize` set up for it.
  const view = new AbortController();
  signal.addEventListener('abort', () => view.abort());

  async function call(hook: Hook | undefined, props: { signal: AbortSignal }): Promise<void> {
    const cleanUp = await hook?.call(hooks, { model, ...props });
    if (typeof cleanUp !== 'function') return;
    const end = (): void => run.guard(cleanUp as () => unknown);
    if (props.signal.aborted) end();
    else props.signal.addEventListener('abort', end);
  }

  if (!signal.aborted) await call(hooks.initialize, { signal });
  if (signal.aborted) return;
  run.rendering();
  const props = { el, host, signal: view.signal };
  await call(hooks.render, props);
}
