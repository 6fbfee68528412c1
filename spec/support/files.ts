import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { fileInput } from '../../lib';
import { browserClient, DEVICE } from './clients';
import { cleanUp } from './hooks';
import { start } from './server';
import { until } from './wait';

/** An input that reads each file. `files` gets each as it begins, and then its `bytes` or `error`. */
export function inbox(props = {}) {
  const files = [];
  function onFile(file) {
    files.push(file);
    return buffer(file.stream).then(
      (bytes) => (file.bytes = bytes),
      (error) => (file.error = error),
    );
  }
  return { files, input: fileInput({ id: 'file', onFile, ...props }) };
}

/** A client that transfers as a page does, but one step at a time. */
export async function transferClient(port, hello = {}) {
  const device = { ...DEVICE, features: ['download'] };
  const client = await browserClient(port, { device, ...hello });
  const url = `http://127.0.0.1:${port}/transfer`;
  let serial = 0;

  /** Begins a request. Its `answer` is the response, or the error. */
  function open(method, ticket, headers = {}) {
    const options = { method, agent: false, headers: { 'tau-ticket': ticket, ...headers } };
    const request = httpRequest(url, options).on('error', () => {});
    cleanUp(() => request.destroy());
    request.flushHeaders();
    const answer = once(request, 'response').then(
      ([response]) => response.on('error', () => {}),
      (error) => error,
    );
    return Object.assign(request, { answer });
  }

  return Object.assign(client, {
    url,
    post: (ticket, headers?) => open('POST', ticket, headers),
    get: (ticket, headers?) => open('GET', ticket, headers).end().answer,
    /** Gives the server's answer: a ticket or a failure. */
    ask(size, fields = {}) {
      const transfer = `upload-${++serial}`;
      const file = { name: 'a.txt', mediaType: 'text/plain', size };
      client.send({ type: 'Upload', id: 'file', transfer, ...file, ...fields });
      return until(() => client.packets.find((packet) => packet.transfer === transfer));
    },
    offer: (at = 0) => until(() => client.ofType('Download')[at]),
    ended: ({ transfer }) =>
      until(() => client.ofType('TransferEnded').find((packet) => packet.transfer === transfer)),
  });
}

export async function serving(content, options = {}) {
  const server = await start((connection) => void connection.show(content), options);
  const client = await transferClient(server.port);
  return { server, client, connection: server.connections[0] };
}
