import type { Value } from '../protocol/values';

/** What the user has done to one input. */
export interface Draft {
  /** The number of the last edit that was sent. */
  edit: number;
  /** What the server believes that an input holds, while `notify: false` hides an edit from it. */
  known?: Value;
  /** The latest edits, each with the value before it, in case the link loses them. */
  undo?: { edit: number; value: Value }[];
  /** Why the text in the field is no value. */
  fault?: string;
  /** Text that does not count yet: its value if it has one, and the pause after which it will. */
  typing?: { value?: Value; pause?: ReturnType<typeof setTimeout> };
  /** What a field held before the user began to type. It returns if the text ends up invalid. */
  before?: Value;
}
