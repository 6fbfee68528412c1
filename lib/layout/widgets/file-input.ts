import type { Readable } from 'node:stream';
import * as is from '../rules';
import type { Bindable, CommonProps, Leaf, Note } from '../types';
import { badLayout, describe, element, widget } from '../widget';

/** A file that has begun to arrive. */
export interface UploadedFile {
  /** Its name, made safe to join to a folder on any system. Two files may have the same one. */
  readonly name: string;
  /** Its media type as the client tells it, or else `application/octet-stream`. It proves nothing. */
  readonly type: string;
  /** Its length in bytes. */
  readonly size: number;
  /** Ends after exactly `size` bytes, or else errors. Destroy it to refuse the file. */
  readonly stream: Readable;
}

/** The props of {@link fileInput}. */
export interface FileInputProps<Id extends string = string> extends CommonProps<Id> {
  /** The text on it. Default "Choose a file", or "Choose files". */
  readonly note?: Bindable<Note>;
  /** Default true. A file that has begun to arrive goes on when this turns false. */
  readonly enabled?: Bindable<boolean>;
  /** Marks the input as wrong and says why. An empty string or undefined clears it. */
  readonly error?: Bindable<string | undefined>;
  /** Which files the chooser offers, such as `'image/*,.pdf'`. It is a hint: any file may come. */
  readonly accept?: Bindable<string | undefined>;
  /** Has a phone open a camera: `environment` or true for the back one, `user` for the front one. */
  readonly capture?: boolean | 'user' | 'environment';
  /** Lets the user choose several files at once. */
  readonly multiple?: boolean;
  /** A larger file is refused before any of it is sent. Default 100 MiB. */
  readonly maxBytes?: Bindable<number>;
  /** Called as each file begins to arrive. If it throws or rejects, the upload fails. */
  readonly onFile: (file: UploadedFile) => unknown;
}

const camera: is.Rule = {
  expects: 'true, false, "user" or "environment"',
  read(input) {
    if (typeof input === 'boolean') return input ? 'environment' : null;
    return input === 'user' || input === 'environment' ? input : undefined;
  },
};

const definition = widget('fileInput', {
  rules: {
    note: is.orElse(is.text, ''),
    enabled: is.enabled,
    error: is.text,
    accept: is.text,
    capture: is.fixed(camera),
    multiple: is.fixed(is.flag),
    maxBytes: is.orElse(is.wholeNumber(0, Number.MAX_SAFE_INTEGER), 100 * 2 ** 20),
    onFile: is.handler,
  },
  standIn: ({ id, note }) => ({
    kind: 'label',
    id,
    note: `${note}\nTo send a file, open this panel in a browser.`.trim(),
  }),
});

/**
 * Takes files from the user, and streams each to the program.
 *
 * @example
 * ```ts
 * fileInput({ onFile: ({ name, stream }) => pipeline(stream, createWriteStream(join(folder, name))) });
 * ```
 */
export function fileInput<const Id extends string = never>(
  props: FileInputProps<Id>,
): Leaf<Id, 'note' | 'enabled'> {
  const made = element(definition, props);
  if (made.props.onFile) return made;
  throw badLayout(describe('fileInput', props.id, props.note), 'there is no onFile to take files');
}
