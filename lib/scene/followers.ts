import type { Unsubscribable } from 'rxjs';
import { Detail } from './detail';
import { Form } from './forms';
import type { Instance } from './instance';
import { followPart } from './part';
import { Rows } from './rows';
import type { Tree } from './tree';

/** Subscribes to what gives an instance its children, if they change. */
export function followContent(instance: Instance, tree: Tree): Unsubscribable | undefined {
  const { content } = instance.element;
  if (!content) return undefined;
  if ('renderFor' in content) return new Detail(instance, tree, content);
  if ('layOut' in content) return new Form(instance, tree, content);
  return 'items' in content
    ? new Rows(instance, tree, content)
    : followPart(instance, tree, content);
}
