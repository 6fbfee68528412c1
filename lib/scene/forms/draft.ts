// One client's draft of a form: its fields, and the saved values that they started from.
import { isDeepStrictEqual as same } from 'node:util';
import { skip, Subject } from 'rxjs';
import { applyRule, INVALID } from '../../layout/rules';
import type { Values } from '../../layout/types';
import { say } from '../../protocol/language';
import { isInput } from '../../protocol/tree';
import { numberFault } from '../../protocol/values';
import { Field, type FieldInput } from './field';

const isNothing = (value: unknown): boolean => value === undefined || value === null;
const isEmpty = (value: unknown): boolean =>
  isNothing(value) || value === '' || (Array.isArray(value) && value.length === 0);

/** An input may hold what no user could enter: the program set it, or the bounds have changed since. */
function faultOf({ node, element, isUsable }: FieldInput): string | undefined {
  if (!isInput(node) || !isUsable || element.widget.accept?.(node, node.value) !== undefined)
    return undefined;
  if (node.kind !== 'numberInput' && node.kind !== 'slider') return say('notAllowed');
  // A number that the program left empty may stay so.
  return typeof node.value === 'number' ? numberFault(node, node.value) : undefined;
}

/** A toggle cannot show null, so it shows as off. What it shows is then what the field amounts to. */
function shownValue({ value, inputs }: Field): unknown {
  for (const { node, element, isVisible } of inputs) {
    const rule = element.widget.rules.value;
    if (!isVisible || !rule || !isInput(node) || isEmpty(node.value)) continue;
    if (isNothing(value) || applyRule(rule, value) === INVALID) return node.value;
  }
  return value;
}

export class Draft {
  /** A field is made when it is first asked for, since a key may be optional. */
  readonly fields: Record<string, Field> = new Proxy(Object.create(null) as Draft['fields'], {
    get: (made, key) => (typeof key === 'string' ? (made[key] ??= this.makeField(key)) : undefined),
  });
  /** Emits when a field has another value, and only once for all that `follow` changes. */
  readonly changed$ = new Subject<void>();
  readonly inputsChanged$ = new Subject<void>();
  private base: Values = {};
  private isFollowing = false;

  /** What the program last said, or was last given. */
  get saved(): Values {
    return this.base;
  }

  /** What the fields hold. */
  get held(): Values {
    return this.collect(({ value }) => value);
  }

  /** What the inputs show. */
  get shown(): Values {
    return this.collect(shownValue);
  }

  get isChanged(): boolean {
    return Object.keys(this.fields).some((key) => this.hasChanged(key));
  }

  /**
   * Gives a function that reads the draft as the user has it now, but with what the program changes
   * until then, as `onFile` may.
   */
  snapshot(): () => { held: Values; shown: Values } {
    const fields = Object.values(this.fields);
    const now = fields.map((field) => ({
      field,
      edits: field.edits,
      held: field.value,
      shown: shownValue(field),
    }));
    return () => {
      const edited = now.filter(({ field, edits }) => field.edits !== edits);
      const read = (which: 'held' | 'shown'): Values => ({
        ...this[which],
        ...Object.fromEntries(edited.map((each) => [each.field.key, each[which]])),
      });
      return { held: read('held'), shown: read('shown') };
    };
  }

  hasChanged(key: string): boolean {
    const [value, saved] = [this.fields[key]?.value, this.base[key]];
    return !same(value, saved) && !(isEmpty(value) && isEmpty(saved));
  }

  /** The fields whose inputs hold what they do not allow. */
  unfit(): { key: string; input: FieldInput; fault: string }[] {
    return Object.values(this.fields).flatMap(({ key, value, inputs }) =>
      [...inputs].flatMap((input) => {
        const fault = value === undefined ? undefined : faultOf(input);
        return fault ? [{ key, input, fault }] : [];
      }),
    );
  }

  /** Takes the program's values. The fields that still hold what `untouched` has follow them. */
  follow(values: Values, untouched = this.base): void {
    this.base = { ...values };
    this.isFollowing = true;
    for (const key of new Set([...Object.keys(values), ...Object.keys(this.fields)])) {
      const field = this.fields[key];
      if (field && same(field.value, untouched[key]) && !same(field.value, values[key]))
        field.next(values[key]);
    }
    this.isFollowing = false;
    this.changed$.next();
  }

  private collect(read: (field: Field) => unknown): Values {
    const all = Object.values(this.fields).map((field) => [field.key, read(field)] as const);
    return Object.fromEntries(
      all.filter(([key, value]) => value !== undefined || key in this.base),
    );
  }

  private makeField(key: string): Field {
    const field = new Field(key, this.base[key], this.inputsChanged$);
    field.pipe(skip(1)).subscribe(() => this.isFollowing || this.changed$.next());
    return field;
  }
}
