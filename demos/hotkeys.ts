// A deck of buttons that press real keys on this computer, and a trackpad that moves its pointer.
import { join } from 'node:path';
import * as t from 'io-ts';
import * as icons from 'lucide-static';
import { BehaviorSubject } from 'rxjs';
import {
  button,
  column,
  custom,
  type Element,
  type Json,
  label,
  layout,
  page,
  row,
  serve,
  slider,
  space,
  type Tone,
} from '../lib';
import { flags, run } from './support/command-line';
import { openDesktop } from './support/desktop';

const COMMAND = process.platform === 'darwin' ? 'command' : 'control';
const NO_DISPLAY = 'There is no display. Keys only show here.';

const options = flags();
const desktop = openDesktop();
const status$ = new BehaviorSubject('Tap a key to press it on the computer.');
const speed$ = new BehaviorSubject(2);

async function press(chord: string): Promise<void> {
  const [key = '', ...modifiers] = chord.split('+').reverse();
  const real = await desktop;
  real?.press(key, modifiers);
  status$.next(real ? `Pressed ${chord}` : `No display: would have pressed ${chord}`);
}

async function click(side: 'left' | 'right'): Promise<void> {
  const real = await desktop;
  real?.click(side);
  status$.next(real ? `Clicked ${side}` : `No display: would have clicked ${side}`);
}

/** A message comes from a client, so it is checked. */
const Move = t.type({ x: t.Int, y: t.Int });

async function point(message: Json): Promise<void> {
  if (message === 'tap') await click('left');
  else if (Move.is(message)) (await desktop)?.move(message.x, message.y);
}

const key = (note: string, icon: string, chord: string, tone?: Tone): Element =>
  button({ note, icon, tone, iconOnly: false, size: 'large', onClick: () => press(chord) });

/** The status has room for two lines, so that a longer one moves no key. */
const deck = (...rows: Element[]): Element =>
  column(...rows, label({ note: status$, size: 'small', lines: 2, weight: 0.3 }));

const edit = deck(
  row(
    key('Copy', icons.Copy, `${COMMAND}+c`, 'accent'),
    key('Paste', icons.Clipboard, `${COMMAND}+v`, 'accent'),
  ),
  row(
    key('Cut', icons.Scissors, `${COMMAND}+x`),
    key('Select all', icons.TextSelect, `${COMMAND}+a`),
  ),
  row(key('Undo', icons.Undo2, `${COMMAND}+z`), key('Redo', icons.Redo2, `${COMMAND}+shift+z`)),
);

const arrows = deck(
  row(
    key('Esc', icons.X, 'escape'),
    key('Up', icons.ArrowUp, 'up', 'accent'),
    key('Tab', icons.ArrowRightToLine, 'tab'),
  ),
  row(
    key('Left', icons.ArrowLeft, 'left', 'accent'),
    key('Enter', icons.CornerDownLeft, 'enter'),
    key('Right', icons.ArrowRight, 'right', 'accent'),
  ),
  row(space(), key('Down', icons.ArrowDown, 'down', 'accent'), space()),
);

const media = deck(
  key('Play or pause', icons.Play, 'audio_play', 'accent'),
  row(key('Previous', icons.SkipBack, 'audio_prev'), key('Next', icons.SkipForward, 'audio_next')),
  row(
    key('Softer', icons.Volume1, 'audio_vol_down'),
    key('Mute', icons.VolumeX, 'audio_mute'),
    key('Louder', icons.Volume2, 'audio_vol_up'),
  ),
);

const trackpad = deck(
  custom({
    module: join(__dirname, 'support/trackpad.mjs'),
    css: join(__dirname, 'support/trackpad.css'),
    state: { speed: speed$.asObservable() },
    onMessage: point,
    fallback: label('The trackpad needs a browser.'),
    weight: 5,
  }),
  row(
    button({ note: 'Left click', onClick: () => click('left') }),
    button({ note: 'Right click', onClick: () => click('right') }),
  ),
  slider({ note: 'Speed', value: speed$, min: 0.5, max: 5, step: 0.5, unit: '×', weight: 0.2 }),
);

const decks = layout(
  { title: 'Hotkeys', tabs: true },
  page({ id: 'Edit', icon: icons.Pencil }, edit),
  page({ id: 'Arrows', icon: icons.Move }, arrows),
  page({ id: 'Media', icon: icons.Music }, media),
  page({ id: 'Trackpad', icon: icons.MousePointer2 }, trackpad),
);

void desktop.then((real) => {
  if (real) return;
  status$.next(NO_DISPLAY);
  status$.subscribe((status) => console.log(status));
});
run(serve(options, (connection) => connection.show(decks)));
