// Names by which a client knows an input again after a reload, a long absence or a restart.
import { traitsOf } from '../protocol/traits';
import { isInput } from '../protocol/tree';
import { formKeyOf, formOf } from '../scene/forms';
import type { Instance } from '../scene/instance';

/** Whether what is in an instance is the same thing each time that the instance is shown. */
function isSteady({ node, element: { content }, parent }: Instance): boolean {
  if (node.kind === 'form' || parent?.node.kind === 'form') return true;
  return content !== undefined && 'isOneThing' in content && content.isOneThing === true;
}

/** The ids and keys that lead to an instance. In a part or a dialog, the same id may mean another thing. */
function pathTo(instance: Instance): unknown[] | undefined {
  const { parent, scope, element } = instance;
  if (instance.node.kind === 'dialog') return undefined;
  const own = element.id === undefined ? [] : [element.id];
  if (!parent) return [scope.path, ...own];
  const isNewScope = scope !== parent.scope;
  if (isNewScope && scope.key === undefined && !isSteady(parent)) return undefined;
  const above = pathTo(parent);
  return (
    above && [...above, ...(isNewScope && scope.key !== undefined ? [[scope.key]] : []), ...own]
  );
}

export class DraftNames {
  private readonly crypto = process.getBuiltinModule('node:crypto');
  private readonly connection = this.crypto.randomUUID();

  constructor(private readonly program: string) {}

  /**
   * Names an input whose value a user may be left with, unsaved. Without the author's id or a form's
   * key, the name lasts only as long as the connection. It is a hash, since a row's key may be private.
   */
  of(input: Instance): string | undefined {
    const { node, element } = input;
    if (!isInput(node) || node.kind === 'state') return undefined;
    if (!traitsOf(node).isField && node.notify && !formOf(input)) return undefined;
    const key = formKeyOf(input);
    const path = element.id === undefined && key === undefined ? undefined : pathTo(input);
    const name = path
      ? [this.program, path, key, node.kind, 'password' in node && node.password]
      : [this.connection, node.id];
    return this.crypto.hash('sha256', JSON.stringify(name), 'base64url').slice(0, 12);
  }
}
