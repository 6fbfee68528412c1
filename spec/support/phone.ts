import { connect } from '../../lib/testing';
import { cleanUp } from './hooks';

/** A test client for the length of the current test. */
export async function phoneFor(app, options) {
  const phone = await connect(app, options);
  cleanUp(() => phone.close());
  return phone;
}

/** Shows one layout. `sent()` gives the packets since it was last called, or since the layout. */
export async function showing(content, options) {
  let ui;
  const phone = await phoneFor((connection) => void (ui = connection.show(content)), options);
  let seen = phone.packets.length;
  const sent = () => phone.packets.slice(seen, (seen = phone.packets.length));
  const codes = () => phone.errors.map(({ code }) => code);
  return { phone, ui, sent, codes, connection: phone.connection };
}
