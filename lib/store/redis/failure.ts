// Turns the errors of ioredis into ours. Theirs are never passed on, not even as a cause, because
// they carry the command that failed, which may be the login.
import { isIP } from 'node:net';
import { printable } from '../../protocol/errors';

/** Why a command or a socket failed. The message is a clause without a full stop. */
export class Failure extends Error {
  constructor(
    /** `reply` is an error that Redis sent. `setup` is a bad certificate, or a peer that is not Redis. */
    readonly kind: 'reply' | 'setup' | 'network',
    message: string,
    /** 4 or 6, if Node gave up waiting for such an address and then failed at the name's others. */
    readonly slowFamily?: number,
  ) {
    super(message);
  }
}

/** How ioredis 5 and 6 say that they cannot parse an answer. */
const UNPARSED = /^Protocol error, got|^Unknown RESP type/;
/** OpenSSL's codes for a certificate whose issuer Node does not know. */
const UNKNOWN_ISSUER = /SELF_SIGNED|UNABLE_TO_(GET_ISSUER|VERIFY_LEAF)/;

/** Takes whatever ioredis threw or emitted. */
export function toFailure(error: unknown): Failure {
  if (error instanceof Failure) return error;
  const { name, message = '', code = '', reason } = error as Partial<Record<string, string>>;
  // A failure to reach every address of a name has a code and no message.
  const text = printable((message || code).trim())
    .replace(/,? with args beginning with.*| script: \w+, on @user_script.*/, '')
    .replace(/^ERR Error running script.*? -(?=[A-Z]+ )/, '') // as Redis 6 words it
    .replace(/\.$/, '');
  if (name === 'ReplyError') return new Failure('reply', text);
  if (UNPARSED.test(text)) return new Failure('setup', 'the server there is not Redis');
  if (UNKNOWN_ISSUER.test(code)) {
    const remedy = "set NODE_EXTRA_CA_CERTS to the file of its issuer's certificate";
    return new Failure('setup', `its certificate is not trusted (${code}); ${remedy}`);
  }
  if (code.startsWith('ERR_SSL')) return new Failure('setup', `TLS failed (${reason ?? code})`);
  if (code.includes('CERT')) return new Failure('setup', text);
  const { errors = [] } = error as { errors?: { code?: string; address?: string }[] };
  const slow = errors.find((attempt) => attempt.code === 'ETIMEDOUT')?.address;
  return new Failure('network', text, slow ? isIP(slow) : undefined);
}

/** Whether Redis answered with an error that matches. */
export const isReply = (error: unknown, pattern: RegExp): boolean =>
  error instanceof Failure && error.kind === 'reply' && pattern.test(error.message);
