import { BehaviorSubject, filter, isObservable, map, tap } from 'rxjs';
import { quote, TauError, wrapError } from '../../protocol/errors';
import { isLegalId } from '../../protocol/tau/text';
import { isInput, walk } from '../../protocol/tree';
import { FormDraft, type Values } from '../form-draft';
import { isShown, pile } from '../parts';
import * as is from '../rules';
import { follow, isBehaviorSubject } from '../subjects';
import type { Bindable, Child, CommonProps, Element, Leaf, Note } from '../types';
import { badLayout, describe, element, extend, mention, readProps, widget } from '../widget';
import { button } from './button';
import { toggle } from './checkbox';
import { row } from './containers';
import { numberInput } from './number-input';
import { textInput } from './text-input';

/** One client's draft of a {@link form}. Give each field to an input, as its `value`. */
export type Fields<T> = { readonly [K in keyof T]-?: BehaviorSubject<T[K]> };

/** The props of {@link form}. */
export interface FormProps<
  Id extends string = string,
  T extends object = object,
> extends CommonProps<Id> {
  /** What is edited. Fields that the user has not changed follow it. A BehaviorSubject is given what is saved. */
  readonly value: Bindable<T>;
  /** Gives a message for each key that is wrong. Nothing is saved while there is one. */
  readonly validate?: (
    draft: NoInfer<T>,
  ) => { readonly [K in keyof NoInfer<T>]?: string | false } | undefined;
  /** Called with the whole object. The form is busy until a promise settles, and shows why it rejects. */
  readonly onSubmit?: (value: NoInfer<T>) => unknown;
  /** The note of the button that saves. Default "Save". */
  readonly submit?: Bindable<Note>;
}

type Render = (fields: FormDraft['fields']) => unknown;

const definition = widget('form', {
  rules: { error: is.text },
  standIn({ id, error }, parts, children) {
    const shown = children.filter(isShown);
    const body = pile(error ? shown.toSpliced(-1, 0, parts.label('error', error)) : shown);
    // A TAU client knows no forms, so Save is told which inputs to report.
    const reports: string[] = [];
    walk(body, (node) => {
      if (isInput(node)) reports.push(node.id);
      else if (node.kind === 'button' && node.form === 'submit') node.reports ??= reports;
    });
    return { ...body, id };
  },
});

/** `brokerPort` and `broker_port` become "Broker port". */
function toCaption(key: string): string {
  const words = key.replace(
    /([a-z\d])([A-Z][a-z])/g,
    (_, a: string, b: string) => `${a} ${b.toLowerCase()}`,
  );
  return words
    .replace(/([a-z\d])([A-Z])|[_-]+/g, '$1 $2')
    .replace(/^./, (first) => first.toUpperCase());
}

const inputForEach: Render = (fields) =>
  Object.entries(fields).map(([key, field]) => {
    const props = {
      id: key && isLegalId(key) ? key : undefined,
      note: toCaption(key),
      value: field as never,
    };
    if (typeof field.value === 'boolean') return toggle(props);
    if (typeof field.value === 'number') return numberInput(props);
    const password = /pass(word|phrase)|secret|token|api.?key/i.test(key) || undefined;
    return typeof field.value === 'string' && textInput({ ...props, password });
  });

/** Makes the form for one client, which has a draft of its own. */
function setUp(
  props: FormProps<string, Values>,
  render: Render,
  report: (error: TauError) => void,
): Element {
  const { value, validate, onSubmit, submit = 'Save', ...own } = props;
  const subject = describe('form', props.id);
  const draft = new FormDraft({
    validate(values) {
      try {
        const found = validate?.(values) ?? {};
        if (!is.isRecord(found) || 'then' in found)
          throw new TypeError(`it must give messages by key, not ${quote(found)}`);
        return new Map(
          Object.entries(found).flatMap(([key, text]) => (text ? [[key, String(text)]] : [])),
        );
      } catch (error) {
        report(wrapError('handler-failed', `The validate of ${subject} failed`, error));
        return new Map([['', 'The program could not check this.']]);
      }
    },
    save(values) {
      if (isBehaviorSubject(value)) value.next(values);
      return onSubmit?.(values);
    },
    report: (error) =>
      report(wrapError('handler-failed', `The onSubmit of ${subject} failed`, error)),
  });

  function isSound(values: Values): boolean {
    if (is.isRecord(values)) return true;
    const message = `In ${subject}, its value must be an object, not ${quote(values)}. It was left out.`;
    report(new TauError('bad-value', message));
    return false;
  }

  const isReady$ = new BehaviorSubject(false);
  const content$ = follow<Values>(value).pipe(
    filter(isSound),
    tap((values) => draft.follow(values)),
    filter((_, index) => index === 0),
    map(() => render(draft.fields)),
    tap(() => isReady$.next(true)),
  );
  const revert = { note: 'Revert', form: 'revert', onClick: () => draft.revert() };
  const save = { note: submit, form: 'submit', exclusive: true, onClick: () => draft.submit() };
  const buttons = row({ visible: isReady$ }, button(revert), button({ ...save, tone: 'accent' }));
  const all = { ...own, error: draft.error$ };
  return element(definition, all, [content$, buttons]);
}

/**
 * Edits an object as a draft, with Save and Revert. It saves only when every field is valid.
 *
 * @param render Lays out the inputs. Without it, each string, number and boolean gets one.
 *
 * @example
 * ```ts
 * form({ value: settings$, validate: ({ host }) => ({ host: !host && 'Enter a host' }) }, (fields) =>
 *   stack(textInput({ note: 'Host', value: fields.host }), numberInput({ note: 'Port', value: fields.port })),
 * );
 * ```
 */
export function form<T extends object, const Id extends string = never>(
  props: FormProps<Id, T>,
  render?: (fields: Fields<T>) => Child,
): Leaf<Id, never> {
  const { value, validate, onSubmit, submit, ...own } = props;
  const subject = describe('form', props.id);
  if (!isObservable(value) && (!is.isRecord(value) || 'then' in value))
    throw badLayout(
      subject,
      `its value must be an object or a stream of them, not ${mention(value)}`,
    );
  const rules = { validate: is.handler, onSubmit: is.handler, submit: is.text, render: is.handler };
  readProps(rules, { validate, onSubmit, submit, render }, () => subject);
  const kept = { ...props } as FormProps<string, Values>;
  const layOut = (render as Render | undefined) ?? inputForEach;
  return extend(element(definition, own), { setUp: (report) => setUp(kept, layOut, report) });
}
