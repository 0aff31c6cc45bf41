import { ALWAYS, NEVER } from '../nodes/node.js';
import { BaseFilter } from './base-filter.js';

/** Passes everything. */
export class AlwaysFilter extends BaseFilter {
  constructor() {
    super(ALWAYS);
  }
}

/** Passes nothing. */
export class NeverFilter extends BaseFilter {
  constructor() {
    super(NEVER);
  }
}
