// The node that takes files. Their bytes travel beside the link, so it has no value.
import * as t from 'io-ts';
import { Count, oneOf } from '../codecs';
import { node } from './node';

export const fileNodes = [
  node(
    'fileInput',
    { note: t.string, enabled: t.boolean, maxBytes: Count },
    {
      accept: t.string,
      capture: oneOf(['user', 'environment']),
      multiple: t.boolean,
      error: t.string,
    },
  ),
] as const;
