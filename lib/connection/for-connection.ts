import type { Element } from '../layout/types';
import { extend } from '../layout/widget';
import { stack } from '../layout/widgets/stacks';
import type { Speech } from '../protocol/language';
import { Connection } from './connection';
import { Session } from './session';

/** An element that is made anew for each connection that shows it. What it makes must have no ids. */
export const forConnection = (
  render: (connection: Connection, speech: Speech) => Element,
): Element<never> =>
  extend(stack() as Element<never>, {
    setUp: (_, speech, context) =>
      context instanceof Session ? render(new Connection(context as Session), speech) : stack(),
  });
