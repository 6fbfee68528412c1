/** Which device a connection belongs to. */
export interface Identity {
  /** The same for all tabs of a browser in one role, in every run, until it is revoked. */
  readonly id: string;
  /** A guess such as "Android, Chrome", until {@link Server.rename} changes it. */
  readonly name: string;
}

/** Stands until the server, or a test, says who the client is. */
export const TEST_IDENTITY: Identity = { id: 'test-client', name: 'Test client' };
