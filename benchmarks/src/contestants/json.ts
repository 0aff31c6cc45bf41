import type { Codec } from './roles.js';

export const codec: Codec = { write: (rows) => JSON.stringify(rows), read: (text) => JSON.parse(text) };
