// A deck of buttons that press real keys on this computer.
import { BehaviorSubject } from 'rxjs';
import {
  button,
  column,
  type Element,
  label,
  layout,
  page,
  row,
  serve,
  space,
  type Tone,
} from '../lib';
import { flags, run } from './support/command-line';
import { openKeyboard } from './support/keyboard';

const COMMAND = process.platform === 'darwin' ? 'command' : 'control';
const NO_KEYBOARD = 'There is no display to press keys on, so they are only shown.';

const options = flags();
const keyboard = openKeyboard();
const status$ = new BehaviorSubject('Tap a key to press it on the computer.');

async function press(chord: string): Promise<void> {
  const [key = '', ...modifiers] = chord.split('+').reverse();
  const tap = await keyboard;
  tap?.(key, modifiers);
  status$.next(tap ? `Pressed ${chord}` : `No display: would have pressed ${chord}`);
}

const key = (note: string, chord: string, tone?: Tone): Element =>
  button({ note, tone, size: 'large', onClick: () => press(chord) });

const deck = (...rows: Element[]): Element =>
  column(...rows, label({ note: status$, size: 'small', weight: 0.2 }));

const decks = layout(
  { title: 'Hotkeys', tabs: true },
  page(
    'Edit',
    deck(
      row(key('Copy', `${COMMAND}+c`, 'accent'), key('Paste', `${COMMAND}+v`, 'accent')),
      row(key('Cut', `${COMMAND}+x`), key('Select all', `${COMMAND}+a`)),
      row(key('Undo', `${COMMAND}+z`), key('Redo', `${COMMAND}+shift+z`)),
    ),
  ),
  page(
    'Arrows',
    deck(
      row(key('Esc', 'escape'), key('↑', 'up', 'accent'), key('Tab', 'tab')),
      row(key('←', 'left', 'accent'), key('Enter', 'enter'), key('→', 'right', 'accent')),
      row(space(), key('↓', 'down', 'accent'), space()),
    ),
  ),
  page(
    'Media',
    deck(
      key('Play or pause', 'audio_play', 'accent'),
      row(key('Previous', 'audio_prev'), key('Next', 'audio_next')),
      row(
        key('Softer', 'audio_vol_down'),
        key('Mute', 'audio_mute'),
        key('Louder', 'audio_vol_up'),
      ),
    ),
  ),
);

void keyboard.then((tap) => {
  if (tap) return;
  status$.next(NO_KEYBOARD);
  status$.subscribe((status) => console.log(status));
});
run(serve(options, (connection) => connection.show(decks)));
