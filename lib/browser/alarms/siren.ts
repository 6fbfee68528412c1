// The sound of an alarm. A browser allows sound only after a tap or a key, so the first one is used
// to get that leave, whether or not there is an alarm yet.

export interface Siren {
  set(isOn: boolean): void;
  /** Whether it should sound and the browser does not let it. */
  readonly isBlocked: boolean;
}

const LOOP_S = 3;
const BEEP_S = 0.16;
/** When each beep of the loop starts, in seconds, and its pitch in hertz. */
const BEEPS = [
  [0, 880],
  [0.22, 1175],
  [0.44, 880],
  [0.66, 1175],
] as const;

/** It is one loop of sound, since a page in the background gets too few timers to time each beep. */
function createLoop(context: AudioContext): AudioBufferSourceNode {
  const rate = context.sampleRate;
  const buffer = context.createBuffer(1, LOOP_S * rate, rate);
  const samples = buffer.getChannelData(0);
  for (const [start, pitch] of BEEPS)
    for (let at = 0; at < BEEP_S * rate; at++) {
      const loudness = Math.min(0.6, 3 * Math.sin((Math.PI * at) / (BEEP_S * rate)));
      samples[Math.round(start * rate) + at] =
        loudness * Math.sin((2 * Math.PI * pitch * at) / rate);
    }
  return Object.assign(context.createBufferSource(), { buffer, loop: true });
}

/** `onChange` is called when `isBlocked` may have changed. */
export function createSiren(onChange: () => void): Siren {
  let context: AudioContext | undefined;
  let loop: AudioBufferSourceNode | undefined;
  let isOn = false;
  let isAllowed = false;

  function settle(): void {
    if (context?.state === 'running') {
      isAllowed = true;
      // While it runs it costs power, even in silence.
      if (!isOn) void context.suspend();
    }
    onChange();
  }

  function wake(): void {
    if (!('AudioContext' in window)) return;
    context ??= Object.assign(new AudioContext(), { onstatechange: settle });
    context.resume().then(settle, settle);
  }

  for (const type of ['pointerup', 'touchend', 'keydown'])
    addEventListener(type, () => (isOn || !isAllowed) && wake(), true);

  return {
    get isBlocked() {
      return isOn && context?.state !== 'running';
    },
    set(wanted) {
      if (wanted === isOn) return;
      isOn = wanted;
      // On an iPhone, `playback` sounds although the ringer is switched off.
      const { audioSession } = navigator as { audioSession?: { type: string } };
      if (audioSession) audioSession.type = isOn ? 'playback' : 'auto';
      loop?.stop();
      loop = undefined;
      if (!isOn) return settle();
      wake();
      if (!context) return;
      loop = createLoop(context);
      loop.connect(context.destination);
      loop.start();
    },
  };
}
