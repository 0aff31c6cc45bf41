import { deserialize, serialize } from '../product.js';
import type { Codec } from './roles.js';

export const codec: Codec = {
  write: (rows) => serialize(rows),
  read: (text) => deserialize(text),
  writeCompact: (rows) => serialize(rows, { shapes: true }),
};
