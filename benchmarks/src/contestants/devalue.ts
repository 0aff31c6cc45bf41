import { parse, stringify } from 'devalue';
import type { Codec } from './roles.js';

export const codec: Codec = { write: (rows) => stringify(rows), read: (text) => parse(text) };
