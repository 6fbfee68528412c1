/**
 * Tests an app with no browser and no socket. Start at {@link connect}.
 *
 * @module rx-tau/testing
 */
export { connect } from './connect';
export type {
  ConnectOptions,
  TestArea,
  TestClient,
  TestDownload,
  TestFile,
  WaitOptions,
} from './types';
export type { TestWidget } from './test-widget';
