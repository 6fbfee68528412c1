// All of the library's own words that a user may read or hear, in English. The keys are public:
// `serve({ words })` replaces the words by them.
//
// Use one with `say('key')`, and write the key out in full. The bundler looks for it in the code, and
// puts a word only in those files of the page that use it. `{name}` stands for a value.
// On the server `say` gives English, and the page translates it where it shows a fault, a failure or
// the state of the link. For any other text, give `say` the scene's `speech`.

/** The library's own words in English, by the keys that `serve({ words })` takes. */
export const WORDS = {
  // The link
  browserTooOld:
    'This panel needs JavaScript, and at least iOS or Safari 15.5, Chrome 105 or Firefox 121.',
  connecting: 'Connecting…',
  offline: 'Offline. Reconnecting…',
  reconnect: 'Reconnect',
  waitingForProgram: 'Waiting for the program…',
  programStopped: 'The program has stopped.',
  programClosed: 'The program has closed this connection.',
  programFailed: 'The program ran into an error.',
  pastLimit: 'This connection went past a limit.',
  tooMuchToSend: 'That was too much to send (limits.packetBytes).',

  // Acts and drafts
  stalled: 'No answer from the program',
  actLate: 'That did not arrive in time. Nothing was done.',
  actNotSent: 'That was not sent, since the program is not answering.',
  actReverting: 'The form was still being reverted. Check it, and try again.',
  actUnsure: 'That may not have arrived.',
  actRefused: 'That is no longer possible.',
  actFailed: 'That failed in the program.',
  draftNotSent: 'Not sent',
  draftNotSaved: 'Not saved',
  draftLost: 'This could not be kept:',
  send: 'Send',
  on: 'On',
  off: 'Off',

  // Pairing
  enterCode: 'Enter the six-digit pairing code that the program printed.',
  codeHasSixDigits: 'The code has six digits.',
  pair: 'Pair',
  wrongCode: 'That is not the code.',
  tooManyCodes: 'Too many wrong codes. Try again in {seconds} s.',
  deviceRevoked: 'This device has been revoked.',
  invitationExpired: 'This invitation has expired.',
  invitationUsed: 'This invitation has been used.',
  keyUnknown: 'The address that you used no longer works.',
  askForAddress: 'Ask the owner for a QR code or a link.',
  ownerEntersCode: 'If you are the owner, enter the pairing code that the program printed.',
  pairedAs: 'Paired as {role}.',
  useCode: 'Enter the code',
  noDeviceList: 'The program cannot use its list of devices.',
  notNow: 'Not now',

  // The list of devices
  thisDevice: 'this device',
  deviceOnline: 'online',
  lastSeen: 'last seen {time}',
  rename: 'Rename',
  deviceName: 'Name',
  enterName: 'Enter a name',
  revoke: 'Revoke',
  confirmRevoke: 'Revoke {name}? It will have to pair again.',
  revokeNotSaved:
    'The device is shut out for now, but that could not be saved. It may be back after a restart.',
  invite: 'Invite',
  inviteAs: 'Invite as {role}',
  invitationCode: 'The invitation as a QR code',
  invitationLasts: 'It pairs one browser, within {minutes} minutes.',

  // Pages and dialogs
  pages: 'Pages',
  back: 'Back',
  pageGone: 'This is no longer here',
  dialog: 'Dialog',
  close: 'Close',
  ok: 'OK',
  cancel: 'Cancel',
  more: 'More',
  partNotLoaded: 'This part could not be loaded.',
  partNotShown: 'This part could not be shown.',
  pageNotWhole: 'A part of this page could not be loaded.',

  // Fields
  enterNumber: 'Enter a number',
  enterWholeNumber: 'Enter a whole number',
  enterTime: 'Enter a time',
  enterDate: 'Enter a date',
  writeEither: 'Write {one} or {other}',
  atLeast: 'Must be at least {limit}',
  above: 'Must be above {limit}',
  atMost: 'Must be at most {limit}',
  below: 'Must be below {limit}',
  notNegative: 'Must not be negative',
  numberTooLarge: 'Too large a number',
  textTooLong: 'At most {limit} characters',
  notSent: 'Not sent. Press Enter to send it',
  changeSign: 'Change sign',

  // Forms
  save: 'Save',
  revert: 'Revert',
  formUnchanged: 'No changes',
  formUnsaved: 'Unsaved changes',
  formSaving: 'Saving…',
  formSaved: 'Saved',
  formInvalid: 'Not saved. Check the fields.',
  formFailed: 'Not saved. {reason}',
  notAllowed: 'This is not allowed',
  notChecked: 'The program could not check this.',
  askToDiscard: 'Discard your changes?',
  askToLeaveSaving: 'This has not been saved yet. Close it all the same?',
  discard: 'Discard',
  keepOpen: 'Keep open',

  // Other controls
  padAcross: '{name}, left to right',
  padUp: '{name}, bottom to top',

  // Lists and tables
  selectRow: 'Select',
  moveRow: 'Move with the arrow keys',
  moveUp: 'Move up',
  moveDown: 'Move down',
  leftOut: 'Too much to show. Some of it was left out.',

  // Figures and charts
  enlarge: 'Fill the screen',
  noReading: 'no reading',
  chart: 'Chart',
  readChart: '{name}. Left and right arrows read its values.',

  // Alarms
  alarms: 'Alarms',
  acknowledge: 'Acknowledge',
  alarmCleared: 'cleared',
  moreAlarms: '{count} more',
  tapForSound: 'Muted. Tap for sound.',
  mute: 'Mute',
  muted: 'Muted',

  // Files
  chooseFile: 'Choose a file',
  chooseFiles: 'Choose files',
  oneFileAtATime: 'Send one file at a time.',
  noFileNow: 'No file can be sent now.',
  fileTooLarge: 'Too large. The limit is {limit}.',
  bytes: '{count} bytes',
  fileWaiting: 'Waiting…',
  fileProgress: '{done} of {size}',
  fileSent: 'Sent',
  fileCancelled: 'Cancelled',
  cancelFile: 'Cancel {name}',
  clearFile: 'Clear {name}',
  saveFile: 'Save',
  fileNotSaved: '{name} was not saved. {reason}',
  fileNotSent: 'Not sent: {name}. {reason}',
  fileInDoubt: '{name} may not have been saved. Look in your downloads.',
  fileNotTaken: 'The program did not take the file.',
  fileNotRead: 'The program could not read the file.',
  inputHidden: 'The input is hidden.',
  inputDisabled: 'The input is disabled.',
  tapSave: 'Tap Save, or allow downloads if the browser asks.',
  keepInsecureFile:
    'If the browser blocks this file as insecure, open its downloads and choose Keep.',
  openInSafari: 'Open this page in Safari to save files.',
  inputHasGone: 'The page changed meanwhile. Choose it again.',
  pageWasReloaded: 'The page was reloaded.',
  reloadedWhileChoosing: 'The page was reloaded while you chose a file. Choose it again.',
  allowCookies: 'Allow cookies for this page.',
  connectionLost: 'The connection was lost.',
  networkBrokeOff: 'The network broke off, or the file could not be read.',
  tooLargeForProxy:
    'A proxy on the way does not take files this large (HTTP 413). In nginx, raise client_max_body_size.',
  uploadBrokenOff: 'A server on the way broke off the upload (HTTP {status}).',

  // The device
  askForSensors: 'Use the motion sensors?',
  askForNotifications: 'Show notifications?',
  allow: 'Allow',
  deny: 'No',
};

/** The key of one of the library's own words. */
export type Word = keyof typeof WORDS;
