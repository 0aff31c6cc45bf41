import { describeValue, ownKey, type Condition, type Order } from '@trl/extractors';
import { LimitFilter, type Anchor, type PageRead, type PageStart } from '@trl/filters';
import type { Budget } from '../budget.js';
import { form, readMembers, writeMembers, type Form } from './form.js';
import { readOrder } from './order-forms.js';

/** `limit(filter, pageSize, page?, lastRead?)`. The last is what the next and the previous page continue from. */
export const LIMIT_FORM: Form = form('limit', LimitFilter, [2, 4], readLimit, writeLimit);

function readLimit([filter, pageSize, page = 0, lastRead]: unknown[], budget: Budget): LimitFilter {
  const limit = new LimitFilter(filter as Condition, pageSize as number);
  limit.setPage(page as number);
  if (lastRead != null) limit.lastRead = readLastRead(lastRead, limit.pageSize, budget);
  return limit;
}

function writeLimit({ filter, pageSize, page, lastRead }: LimitFilter): unknown[] {
  if (!lastRead) return page === 0 ? [filter, pageSize] : [filter, pageSize, page];
  const { order, start, top, bottom } = lastRead;
  const edge = start.kind === 'offset' ? {} : { [start.kind]: writeAnchor(start.anchor) };
  const members = { page: lastRead.page, order, ...edge, top: writeAnchor(top), bottom: writeAnchor(bottom) };
  return [filter, pageSize, page, writeMembers(members)];
}

function readLastRead(value: unknown, pageSize: number, budget: Budget): PageRead {
  const members = readMembers(value, 'page', 'order', 'after', 'before', 'top', 'bottom');
  const { page } = members;
  if (typeof page !== 'number' || !Number.isSafeInteger(page) || page < 0) {
    throw new RangeError(`The page last read must be an integer, 0 or more, but got ${describeValue(page)}`);
  }
  const order = readOrder(members.order, budget);
  const [after, before, top, bottom] = [members.after, members.before, members.top, members.bottom].map((anchor) =>
    anchor == null ? null : readAnchor(anchor, order),
  );
  if ((after && before) || !top !== !bottom) {
    throw new TypeError('The page last read has top and bottom or neither, and at most one of after and before');
  }
  const anchor = after ?? before;
  const start: PageStart = anchor
    ? { kind: after ? 'after' : 'before', anchor }
    : { kind: 'offset', offset: page * pageSize };
  return { page, start, top, bottom, order, source: undefined };
}

function readAnchor(value: unknown, order: Order): Anchor {
  const { values, key } = readMembers(value, 'values', 'key');
  if (!Array.isArray(values) || values.length !== order.criteria.length) {
    throw new TypeError(`An anchor needs a value for each criterion of its order, but got ${describeValue(values)}`);
  }
  return { values: values.map((sortValue: unknown) => sortValue ?? null), key: ownKey(key) };
}

/** A copy, because anchors in key order share one empty array, which would become a rule. */
function writeAnchor(anchor: Anchor | null): Anchor | null {
  return anchor && { values: [...anchor.values], key: anchor.key };
}
