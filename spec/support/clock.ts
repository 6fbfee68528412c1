import FakeTimers from '@sinonjs/fake-timers';
import { cleanUp } from './hooks';

/** Puts the timers and the clocks under the test's control. Sockets go on working. */
export function virtualTime() {
  const toFake = ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'performance'];
  const clock = FakeTimers.install({ toFake, shouldClearNativeTimers: true });
  cleanUp(() => clock.uninstall());
  return clock;
}
