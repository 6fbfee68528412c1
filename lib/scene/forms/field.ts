import {
  BehaviorSubject,
  combineLatest,
  defer,
  finalize,
  isObservable,
  type Observable,
  of,
  startWith,
  type Subject,
} from 'rxjs';
import type { Element } from '../../layout/types';
import type { LayoutNode } from '../../protocol/nodes';

/** As much of an instance as matters here. */
export interface FieldInput {
  readonly element: Element;
  readonly node: LayoutNode;
  readonly isVisible: boolean;
  readonly isUsable: boolean;
  readonly mention: string;
}

/** One key of a form's draft. The program knows it only as a BehaviorSubject. */
export class Field extends BehaviorSubject<unknown> {
  /** The inputs that have it as their value. */
  readonly inputs = new Set<FieldInput>();
  /** What its form says is wrong with it. */
  readonly message$ = new BehaviorSubject<string | undefined>(undefined);

  /** Counts the user's edits. */
  edits = 0;

  /** `inputsChanged$` is told when an input comes, goes, or gets other props, such as bounds. */
  constructor(
    readonly key: string,
    value: unknown,
    private readonly inputsChanged$: Subject<void>,
  ) {
    super(value);
  }

  inputChanged(isFromUser: boolean): void {
    if (isFromUser) this.edits++;
    this.inputsChanged$.next();
  }

  /** What to bind to an input's `error`: the form's message, or else the input's own. */
  errorFor(input: FieldInput, own: unknown): Observable<unknown> {
    const own$ = isObservable(own) ? own.pipe(startWith(undefined)) : of(own);
    return defer(() => {
      this.inputs.add(input);
      return combineLatest([this.message$, own$], (message, error) => message ?? error);
    }).pipe(
      finalize(() => {
        this.inputs.delete(input);
        this.inputsChanged$.next();
      }),
    );
  }
}

export function fieldOf({ element }: FieldInput): Field | undefined {
  const { value } = element.props;
  return value instanceof Field && element.widget.rules.error ? value : undefined;
}
