export { loadSnapshot, saveSnapshot } from '@trl/cache/node';
