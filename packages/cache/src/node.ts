export { loadSnapshot, saveSnapshot } from './node/snapshot-files.js';
