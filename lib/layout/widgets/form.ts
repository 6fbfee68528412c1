import { type BehaviorSubject, isObservable, type Observable, of } from 'rxjs';
import { say } from '../../protocol/language';
import { isLegalId } from '../../protocol/tau/text';
import { isInput, walk } from '../../protocol/tree';
import { describeForm, FORM_STATES } from '../../protocol/form-state';
import { isShown, pile } from '../parts';
import * as is from '../rules';
import type { Bindable, Child, CommonProps, FormContent, Leaf, Note } from '../types';
import { badLayout, describe, element, extend, mention, readProps, widget } from '../widget';
import { button } from './button';
import { toggle } from './checkbox';
import { row } from './containers';
import { numberInput } from './number-input';
import { textInput } from './text-input';

/** One client's draft of a {@link form}. Give each field to an input, as its `value`. */
export type Fields<T> = { readonly [K in keyof T]-?: BehaviorSubject<T[K]> };

/** What is wrong with the draft of a {@link form}: a message for each key that is. */
export type FormMessages<T> = { readonly [K in keyof T]?: string | false | null } | undefined;

/** The props of {@link form}. */
export interface FormProps<
  Id extends string = string,
  T extends object = object,
> extends CommonProps<Id> {
  /** What is edited. Fields that the user has not changed follow it. A BehaviorSubject is given what is saved. */
  readonly value: Bindable<T>;
  /** Gives a message for each key that is wrong, at once or later. Nothing is saved while there is one. */
  readonly validate?: (
    draft: NoInfer<T>,
  ) =>
    | FormMessages<NoInfer<T>>
    | PromiseLike<FormMessages<NoInfer<T>>>
    | Observable<FormMessages<NoInfer<T>>>;
  /** Called with the whole object. The form is saving until a promise or Observable ends, and shows why it fails. */
  readonly onSubmit?: (value: NoInfer<T>) => unknown;
  /** The note of the button that saves. Default "Save". */
  readonly submit?: Bindable<Note>;
}

type Render = (fields: Parameters<FormContent['layOut']>[0]) => unknown;

const definition = widget('form', {
  rules: { error: is.text, state: is.word(FORM_STATES) },
  standIn({ id, error, state = 'unchanged' }, parts, children) {
    const shown = children.filter(isShown);
    const { text } = describeForm(state === 'invalid' ? 'failed' : state);
    const lines = [
      parts.label('form-state', text.trim()),
      ...(error ? [parts.label('error', error)] : []),
    ];
    const body = pile(shown.length > 0 ? shown.toSpliced(-1, 0, ...lines) : shown);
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
  const inputs = (render as Render | undefined) ?? inputForEach;
  const layOut: FormContent['layOut'] = (fields, actions, speech) => {
    const revert = {
      note: say('revert', {}, speech),
      form: 'revert',
      exclusive: true,
      onClick: actions.revert,
    };
    const note = submit ?? say('save', {}, speech);
    const save = { note, form: 'submit', exclusive: true, onClick: actions.save };
    // As a part, the inputs are one child, however many they are.
    return [of(inputs(fields)), row(button(revert), button({ ...save, tone: 'accent' }))];
  };
  const content = { value, validate, onSubmit, layOut } as FormContent;
  return extend(element(definition, own), { content });
}
