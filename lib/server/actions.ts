// A record of what users do, for a program that wants to know who pressed Stop.
import { defer, filter, map, merge, mergeMap, type Observable } from 'rxjs';
import type { Identity } from '../connection/identity';
import type { Session } from '../connection/session';
import type { Json } from '../protocol/json-value';
import { isInput } from '../protocol/tree';
import { formKeyOf, formSavedBy } from '../scene/forms';
import type { Act } from '../scene/input';
import type { Instance } from '../scene/instance';

/** Something that a user did, and that the layout allowed. */
export interface Action {
  /** When it arrived, as `Date.now` gives it. */
  readonly time: number;
  /** Who did it. */
  readonly identity: Identity;
  /** The role of their connection. */
  readonly role: string;
  /** `submit` is Enter in a field, or a form's Save. */
  readonly kind: 'click' | 'edit' | 'submit' | 'move';
  /** The element. In a row of a list it reads `LIST/KEY/ID`, and for a row that is moved `LIST/KEY`. */
  readonly id: string;
  /** Its text or caption, if it has one. */
  readonly note: string | undefined;
  /**
   * What the input holds or, for a form, its inputs by key. A password is left out. For a move, it
   * is the key of the row that is to follow, or undefined at the end.
   */
  readonly value: Json | undefined;
}

const valueOf = ({ node }: Instance): Json | undefined =>
  isInput(node) && !('password' in node && node.password) ? (node.value as Json) : undefined;

function valuesIn(instance: Instance): [string, Json][] {
  const [key, value] = [formKeyOf(instance), valueOf(instance)];
  if (key !== undefined && value !== undefined) return [[key, value]];
  return instance.children.filter(({ node }) => node.kind !== 'form').flatMap(valuesIn);
}

function describe(act: Act): Pick<Action, 'kind' | 'id' | 'note' | 'value'> {
  const { kind, id, instance } = act;
  if (act.kind === 'move')
    return { kind, id, note: undefined, value: act.before as Json | undefined };
  // After a raw layout, any value may be a password.
  if (!instance) return { kind, id, note: undefined, value: undefined };
  const note = 'note' in instance.node ? instance.node.note : undefined;
  const form = formSavedBy(instance);
  if (form)
    return { kind: 'submit', id: form.name, note, value: Object.fromEntries(valuesIn(form)) };
  const held = valueOf(instance);
  // The program may have answered an edit with another value already.
  const value = held !== undefined && act.kind === 'edit' ? (act.value as Json) : held;
  return { kind, id, note, value };
}

const actionsOf = (session: Session): Observable<Action> =>
  session.dialect.scene.input.act$.pipe(
    filter((act) => act.kind !== 'edit' || (act.automatic && act.isChange !== false)),
    map((act) => ({
      time: Date.now(),
      identity: session.identity,
      role: session.role,
      ...describe(act),
    })),
  );

/** It costs a connection nothing while nobody subscribes. */
export const followActions = (
  present: ReadonlySet<Session>,
  new$: Observable<Session>,
): Observable<Action> => defer(() => merge([...present], new$)).pipe(mergeMap(actionsOf));
