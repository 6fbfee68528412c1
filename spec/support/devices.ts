import { browserClient, DEVICE, rawBrowser } from './clients';
import { cleanUp, tempFolder } from './hooks';
import { until } from './wait';

/** Gives the current test a state folder of its own. */
export function ownStateFolder() {
  const { RX_TAU_HOME } = process.env;
  cleanUp(() => (process.env.RX_TAU_HOME = RX_TAU_HOME));
  return (process.env.RX_TAU_HOME = tempFolder());
}

/** Gives the list that takes what the library would print during the current test. */
export function captureStderr() {
  const { error } = console;
  const printed = [];
  console.error = (_, text) => printed.push(text);
  cleanUp(() => (console.error = error));
  return printed;
}

export const keyIn = (url) => new URL(url).hash.replace('#key=', '');

const helloOf = (deviceId, more) => ({ device: { ...DEVICE, deviceId }, ownKey: true, ...more });

/** A client that asks for a key of its own, as the page does. Its `key` is the one that it got. */
export async function pair(server, deviceId, hello, options) {
  const client = await browserClient(server.port, helloOf(deviceId, hello), options);
  return Object.assign(client, { key: client.welcome.key, id: client.welcome.key?.split('.')[1] });
}

/** Gives the Welcome or the Bye that such a client gets. */
export async function answerTo(server, deviceId, hello) {
  const client = await rawBrowser(server.port, helloOf(deviceId, hello));
  return until(() => client.welcome ?? client.bye);
}

/** What `devices$` holds now. */
export function listOf(server) {
  let list;
  server.devices$.subscribe((devices) => (list = devices)).unsubscribe();
  return list;
}
