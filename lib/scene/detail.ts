// A detail page: what it shows is made when the user comes, and ends when they leave.
import {
  catchError,
  defaultIfEmpty,
  defer,
  distinctUntilChanged,
  from,
  map,
  type Observable,
  of,
  startWith,
  Subject,
  switchMap,
} from 'rxjs';
import { follow } from '../layout/subjects';
import type { DetailContent } from '../layout/types';
import { toElement, toElements } from '../layout/widget';
import { isThenable, quote, TauError, wrapError } from '../protocol/errors';
import { Follower } from './content';
import type { Instance } from './instance';
import { notAnElement } from './part';
import type { Tree } from './tree';

/** What to show. It has no key while the user is elsewhere, or the program has given nothing yet. */
interface Showing {
  readonly key?: string;
  readonly child?: unknown;
  readonly failure?: { readonly error: unknown };
}

export class Detail extends Follower {
  /** The key that the user has gone to, or undefined when they leave. */
  readonly key$ = new Subject<string | undefined>();

  constructor(
    page: Instance,
    private readonly tree: Tree,
    private readonly content: DetailContent,
  ) {
    super(page);
    const showing$ = this.key$.pipe(
      distinctUntilChanged(),
      switchMap((key) => (key === undefined ? of({}) : this.showingsFor(key).pipe(startWith({})))),
    );
    this.follow(showing$);
  }

  protected get description(): string {
    return this.instance.description;
  }

  private showingsFor(key: string): Observable<Showing> {
    return defer(() => {
      const made = this.content.renderFor(key);
      return isThenable(made) ? from(made).pipe(switchMap(follow)) : follow(made);
    }).pipe(
      defaultIfEmpty(undefined),
      distinctUntilChanged(),
      map((child) => ({ key, child })),
      catchError((error: unknown) => of({ key, failure: { error } })),
    );
  }

  protected apply({ key, child, failure }: Showing): void {
    const { instance: page } = this;
    let missing: string | undefined;
    try {
      if (failure) throw failure.error;
      if (!this.fill(key, child) && key !== undefined) missing = 'gone';
    } catch (error) {
      const code = error instanceof TauError ? error.code : 'handler-failed';
      page.report(wrapError(code, `Making ${page.description} for ${quote(key)} failed`, error));
      this.fill(undefined, undefined);
      missing = 'failed';
    }
    page.prop('missing')?.push(missing);
    // Last, since the client shows the page's children as soon as it has the key.
    page.prop('key')?.push(key);
  }

  /** False if there is nothing to show. The title is asked for only if there is something. */
  private fill(key: string | undefined, child: unknown): boolean {
    const { instance: page, tree, content } = this;
    const elements = toElements(child, notAnElement);
    const isEmpty = key === undefined || elements.length === 0;
    if (content.titleOf) page.prop('title')?.bind(isEmpty ? undefined : content.titleOf(key));
    const scope = tree.scopeFor(elements, page.scope, { list: content.page, key: key ?? '' });
    tree.rearrange(page, isEmpty ? [] : [{ element: toElement(elements, notAnElement), scope }]);
    return !isEmpty;
  }
}
