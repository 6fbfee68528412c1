import { BehaviorSubject } from 'rxjs';

/** A subject of the view. Many streams may feed it, so the end of one must not end it. */
export class ViewSubject<T> extends BehaviorSubject<T> {
  constructor(
    value: T,
    private readonly report: (error: unknown) => void,
  ) {
    super(value);
  }

  override complete(): void {}

  override error(error: unknown): void {
    this.report(error);
  }

  /** Its element has left. */
  end(): void {
    if (!this.closed) super.complete();
  }
}
