// A mixing desk. Every phone moves the same faders, several at once, and the meters follow them.
// The sound is made up: put your own levels in place of `signal`.
import { Volume2, VolumeX } from 'lucide-static';
import {
  BehaviorSubject,
  combineLatest,
  interval,
  map,
  type Observable,
  shareReplay,
  startWith,
} from 'rxjs';
import { column, type Element, layout, page, progress, row, serve, slider, toggle } from '../lib';
import { flags, run } from './support/command-line';

/** The bottom of a fader and of a meter, in decibels. It stands for silence. */
const OFF = -60;

const toAmplitude = (db: number): number => (db <= OFF ? 0 : 10 ** (db / 20));
const toDb = (amplitude: number): number => Math.max(OFF, 20 * Math.log10(amplitude));

/** An amplitude that is struck every `beatMs`, and dies away. */
const signal = (beatMs: number): Observable<number> =>
  interval(50).pipe(
    startWith(0),
    map(() => 0.7 * Math.exp((-2.5 * (Date.now() % beatMs)) / beatMs)),
  );

/** A fader, a meter and a mute button. It gives what it lets through. */
function channel(
  name: string,
  input$: Observable<number>,
): { strip: Element; output$: Observable<number> } {
  const gain$ = new BehaviorSubject(-6);
  const isMuted$ = new BehaviorSubject(false);
  const output$ = combineLatest([input$, gain$, isMuted$]).pipe(
    map(([input, gain, isMuted]) => (isMuted ? 0 : input * toAmplitude(gain))),
    shareReplay({ bufferSize: 1, refCount: true }),
  );
  const level$ = output$.pipe(map((amplitude) => Math.round(toDb(amplitude))));
  const strip = column(
    slider({
      id: name,
      note: name,
      direction: 'vertical',
      value: gain$,
      min: OFF,
      max: 12,
      figure: gain$.pipe(map((db) => (db === OFF ? 'Off' : `${db} dB`))),
      weight: 20,
    }),
    progress({
      id: `${name} level`,
      value: level$.pipe(map((db) => 1 - db / OFF)),
      tone: level$.pipe(map((db) => (db >= 0 ? 'danger' : db > -6 ? 'warning' : 'success'))),
    }),
    // Not a button that flips the value: two phones that press it together would undo each other.
    toggle({
      id: `${name} mute`,
      note: `Mute ${name}`,
      look: 'button',
      icon: isMuted$.pipe(map((isMuted) => (isMuted ? VolumeX : Volume2))),
      iconOnly: true,
      tone: 'danger',
      value: isMuted$,
    }),
  );
  return { strip, output$ };
}

const inputs = Object.entries({ Drums: 500, Bass: 1000, Keys: 2000 }).map(([name, beatMs]) =>
  channel(name, signal(beatMs)),
);
const mix$ = combineLatest(
  inputs.map(({ output$ }) => output$),
  Math.hypot,
);
const strips = [...inputs, channel('Main', mix$)].map(({ strip }) => strip);
const desk = layout({ title: 'Mixer' }, page('desk', row(strips)));

run(serve(flags(), (connection) => connection.show(desk)));
