import { inspect } from 'node:util';
import { Extractors, orderBy } from '@trl/extractors';
import { Filters, PriorityFilter } from '@trl/filters';
import { expect, test } from 'vitest';

const adult = Filters.greaterEqual('age', 18).and(Filters.equal('address.city', 'Oslo'));
const expression = "age >= 18 and address.city = 'Oslo'";

test('a filter is logged as its expression', () => {
  expect(inspect(adult)).toBe(expression);
  expect(JSON.stringify({ adult })).toBe(JSON.stringify({ adult: expression }));
  expect(inspect(adult.asLimitFilter(5))).toBe(`<${expression}, page 0 of size 5>`);
  expect(new PriorityFilter(adult).toJSON()).toBe(`<${expression} with standard priority>`);
});

test('an order and an extractor are logged as CohQL writes them', () => {
  expect(inspect(orderBy('age', 'desc').thenBy('name'))).toBe('order by age desc, name');
  expect(inspect(Extractors.extract('address.city'))).toBe('address.city');
});

test('what is logged cannot control a terminal', () => {
  const clear = '\u001b[2J';
  expect(inspect([Filters.equal(clear, clear), orderBy(clear), Extractors.extract(clear)])).not.toContain('\u001b');
});
