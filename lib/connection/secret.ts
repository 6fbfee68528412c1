import { randomBytes } from 'node:crypto';

/** 128 random bits, for whatever lets its holder in: a key, a token, a ticket or a socket's id. */
export const newSecret = (): string => randomBytes(16).toString('base64url');
