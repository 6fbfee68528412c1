import { type Emission, SPACING_MS } from '../layout/points';
import type { Rule } from '../layout/rules';
import type { LinePoint } from '../protocol/lines';
import type { NodeOf } from '../protocol/nodes';
import { Slot, type SlotOwner } from './slot';

/** A timestamp may be this far past the clock and still count as a reading of the present. */
const CLOCK_ERROR_MS = 2000;

/**
 * The points of a chart's line. They are sorted and cut to length only when they are taken, so a
 * point costs the same in whatever order it comes.
 */
export class LineSlot extends Slot {
  private taken: readonly LinePoint[] = [];
  /** A history's latest span. It waits until it is needed, so a phone that is away does no work for it. */
  private span: Emission | undefined;
  private isSorted = true;
  private form: Emission['form'] = 'point';
  /** The x of the last bare value, or on an axis with no clock the greatest x so far. */
  private latest = -Infinity;

  constructor(
    owner: SlotOwner,
    name: string,
    rule: Rule,
    readonly line: NodeOf<'series'>,
  ) {
    super(owner, name, rule, line.items, true);
  }

  /** The points as they were last taken. */
  get points(): readonly LinePoint[] {
    return this.taken;
  }

  override take(): boolean {
    const { line } = this;
    if (this.span) this.add(this.span);
    this.tidy();
    this.taken = line.items.slice();
    const end = line.items.at(-1)?.[0] ?? -Infinity;
    const isAhead = this.isTime ? end > this.now() + CLOCK_ERROR_MS : this.form !== 'point';
    if (isAhead || line.ahead) line.ahead = isAhead;
    super.take();
    return true;
  }

  protected override store(value: unknown): void {
    const emission = value as Emission;
    if (emission.form === 'fitted') return void (this.span = emission);
    if (this.span) this.add(this.span);
    this.add(emission);
  }

  private add({ points, form }: Emission): void {
    const { items, keep } = this.line;
    this.span = undefined;
    this.form = form;
    if (form !== 'point') items.length = 0;
    if (form !== 'point' && !this.isTime) this.latest = -Infinity;
    const now = this.isTime ? this.now() : 0;
    points.forEach(([given, value], at) => {
      const x = given ?? (this.isTime ? now - (points.length - 1 - at) * SPACING_MS : this.nextX());
      if (x < (items.at(-1)?.[0] ?? x)) this.isSorted = false;
      if (!this.isTime) this.latest = Math.max(this.latest, x);
      items.push([x, value]);
    });
    if (items.length > 2 * keep) this.tidy();
  }

  private get isTime(): boolean {
    return (this.line.x ?? 'time') === 'time';
  }

  /** If the clock is set back, the number that came last must still count as the newest. */
  private now(): number {
    return (this.latest = Math.max(this.latest, Date.now()));
  }

  /** Bare values count up from 0. On an elapsed axis only a gap is bare, and it follows at once. */
  private nextX(): number {
    if (this.latest === -Infinity) return 0;
    return this.line.x === 'number' ? this.latest + 1 : this.latest;
  }

  private tidy(): void {
    const { items, keep } = this.line;
    if (!this.isSorted) items.sort((a, b) => a[0] - b[0]);
    this.isSorted = true;
    if (items.length > keep && this.form !== 'fitted') items.splice(0, items.length - keep);
  }
}
