// Decimals count as numbers, and instants as Dates.
import { Temporal } from '@js-temporal/polyfill';
import dayjs, { type Dayjs } from 'dayjs';
import { Decimal } from 'decimal.js';
import { Aggregators, Cache, Filters, type Aggregator } from 'trl-cache';

interface Invoice {
  price: Decimal;
  prices: Decimal[];
  count: number;
  sent: Date;
  paid: Dayjs | null;
  seen: Temporal.Instant;
  due: Temporal.PlainDate;
}

const invoices = new Cache<number, Invoice>();
const { all, between, contains, equal, greater, less } = Filters;

invoices.count(all(greater('price', 10), equal('price', 10n), between('price', new Decimal(1), 2)));
invoices.count(all(less('count', new Decimal(1)), contains('prices', 1)));
invoices.count(all(less('paid', new Date()), equal('seen', new Date()), less('seen', dayjs())));
invoices.count(all(less('sent', dayjs()), equal('sent', Temporal.Now.instant())));
invoices.count(all(less('due', Temporal.PlainDate.from('2026-01-01')), equal('due.year', 2026)));
invoices.count(all(equal('price.toNumber()', 1), equal('due.toPlainYearMonth().year', 2026)));
export const total: Decimal | null = invoices.aggregate(null, Aggregators.sum('price'));
export const mean: Decimal | null = invoices.aggregate(null, Aggregators.average('price'));
export const meanCount: number | null = invoices.aggregate(null, Aggregators.average('count'));
export const averaging: Aggregator<Invoice, number | null, unknown, unknown> = Aggregators.average('count');
export const latest: Dayjs | null = invoices.aggregate(null, Aggregators.max('paid'));

// @ts-expect-error a string is not a number
invoices.count(greater('price', '10'));
// @ts-expect-error a number is not an instant
invoices.count(greater('paid', 10));
// @ts-expect-error an instant is not a number
invoices.count(greater('count', dayjs()));
// @ts-expect-error a day is not an instant
invoices.count(less('due', new Date()));
// @ts-expect-error a misspelt field of an instance
invoices.count(equal('due.yaer', 2026));
// @ts-expect-error instants have no sum
invoices.aggregate(null, Aggregators.sum('paid'));
