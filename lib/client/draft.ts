import type { Value } from '../protocol/values';

/** What the user has done to one input. */
export interface Draft {
  /** The number of the last edit that was sent. */
  edit: number;
  /** What the server believes that an input holds, while the input shows something that was not sent. */
  known?: Value;
  /** Why the text in the field is no value. */
  fault?: string;
  /** The text that was last typed. */
  text?: string;
  /** Text that does not count yet: its value if it has one, and the pause after which it will. */
  typing?: { value?: Value; pause?: ReturnType<typeof setTimeout> };
  /** What a field held before the user began to type. It returns if the text ends up invalid. */
  before?: Value;
  /** The user is not done with it: its form is not saved, its Enter not pressed, or its field not left. */
  isUnsaved?: boolean;
  /** Its form's Save was pressed after the last edit. */
  isSubmitted?: boolean;
  /** It could not be delivered. The page marks it, and only the user sends it. */
  isKept?: boolean;
}
