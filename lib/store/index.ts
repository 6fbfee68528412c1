/**
 * State that outlives a restart and, with Redis, spans processes.
 *
 * @module rx-tau/store
 */
export { fileStore } from './file/file-store';
export { redisStore, type RedisStoreOptions } from './redis/redis-store';
export type { Store } from './store';
