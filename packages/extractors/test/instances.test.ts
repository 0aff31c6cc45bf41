import { runInNewContext } from 'node:vm';
import * as Joda from '@js-joda/core';
import { Temporal } from '@js-temporal/polyfill';
import { NOT_DATA, ValueMap, compareValues, hashValue, standIn, valuesEqual } from '@trl/extractors';
import Big from 'big.js';
import BigNumber from 'bignumber.js';
import { Binary, Decimal128, Long, ObjectId, UUID } from 'bson';
import dayjs from 'dayjs';
import Decimal from 'decimal.js';
import LightDecimal from 'decimal.js-light';
import fc from 'fast-check';
import { DateTime, Duration } from 'luxon';
import moment from 'moment';
import { Temporal as OtherTemporal } from 'temporal-polyfill';
import { describe, expect, test } from 'vitest';

/** Checks that each group holds equal values and that the groups ascend, by equality, order, hash and stand-in alike. */
function expectAscending(groups) {
  const ranked = groups.flatMap((group, rank) => group.map((value, place) => ({ value, rank, place })));
  const standIns = ranked.map((each) => ({ ...each, value: standIn(each.value) }));
  const all = [...ranked, ...standIns.filter(({ value }) => value !== NOT_DATA)];
  const faults = [];
  for (const a of all) {
    const map = new ValueMap();
    map.set(a.value, true);
    for (const b of all) {
      const isSame = a.rank === b.rank;
      const checks = {
        order: Math.sign(compareValues(a.value, b.value)) === Math.sign(a.rank - b.rank),
        equality: valuesEqual(a.value, b.value) === isSame && valuesEqual([a.value], [b.value]) === isSame,
        hash: !isSame || hashValue(a.value) === hashValue(b.value),
        map: (map.get(b.value) === true) === isSame,
      };
      for (const name in checks) if (!checks[name]) faults.push(`${name}: ${a.rank}.${a.place}, ${b.rank}.${b.place}`);
    }
  }
  expect(faults).toEqual([]);
}

const twice = (make, ...inputs) => inputs.map((input) => [make(input), make(input)]);

describe('a decimal', () => {
  class Price extends Decimal {}
  const types = [Decimal, Decimal.clone({ precision: 2 }), Price, LightDecimal, Big, Big(), BigNumber];
  const decimals = (text) => types.map((Type) => new Type(text));

  test('is a number, exactly', () => {
    expectAscending([
      [true],
      [-Infinity, new Decimal(-Infinity), new BigNumber(-Infinity)],
      [new Decimal('-1e1000000000'), new Big('-1e1000000000')],
      [-50, -50n, Long.fromInt(-50), ...decimals('-50')],
      [0, -0, ...decimals('-0')],
      [new Decimal('1e-1000000000')],
      [5e-324, new Decimal('5e-324')],
      [0.3, ...decimals('0.3')],
      decimals('0.30000000000000000001'),
      [0.1 + 0.2, new Decimal('0.30000000000000004')],
      [9.99, Decimal128.fromString('9.990'), ...decimals('9.990')],
      [2 ** 53, new Decimal('9007199254740992')],
      [new Decimal('9007199254740992.5')],
      [9007199254740993n, Long.fromString('9007199254740993'), ...decimals('9007199254740993')],
      [1e23, BigInt(1e23), new Decimal('99999999999999991611392')],
      [10n ** 23n, new Decimal('1e23')],
      [10n ** 400n, new Decimal('1e400')],
      [10n ** 400n + 1n],
      [new Decimal('1e1000000000'), new LightDecimal('10e999999999')],
      [Infinity, new Decimal(Infinity)],
      [NaN, new Decimal(NaN), new BigNumber(NaN), Decimal128.fromString('NaN')],
      [''],
    ]);
  });

  test('is ordered as its own library orders it', () => {
    const decimal = fc
      .tuple(fc.bigInt(-(10n ** 19n), 10n ** 19n), fc.integer({ min: -22, max: 3 }))
      .map(([units, exponent]) => new Decimal(`${units}e${exponent}`));
    fc.assert(
      fc.property(decimal, decimal, (a, b) => {
        const near = a.toNumber();
        const printed = new Decimal(Number.isInteger(near) ? String(BigInt(near)) : near);
        expect([compareValues(a, b), compareValues(a, near)]).toEqual([a.cmp(b), a.cmp(printed)]);
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});

describe('an instant', () => {
  const fine = (nanos) => [Temporal, OtherTemporal].map(({ Instant }) => Instant.fromEpochNanoseconds(nanos));
  const instants = (millis) => [
    ...[new Date(millis), runInNewContext(`new Date(${millis})`), dayjs(millis), moment(millis).utcOffset(60)],
    DateTime.fromMillis(millis, { zone: 'Asia/Tokyo' }),
    ...fine(BigInt(millis) * 1_000_000n),
    Temporal.Instant.fromEpochMilliseconds(millis).toZonedDateTimeISO('UTC'),
  ];

  test('is a Date, exactly', () => {
    const invalid = [new Date(NaN), dayjs('never'), moment.invalid(), DateTime.invalid('never')];
    expectAscending([[5], ['z'], instants(-1), fine(-1n), instants(0), fine(1n), fine(2n), instants(5), invalid, [[]]]);
  });

  test('has a stand-in that does not follow it', () => {
    const at = moment(5);
    const kept = standIn(at);
    at.add(1, 'day');
    expect(kept).toEqual(new Date(5));
  });
});

class Version {
  #parts;
  constructor(text) {
    this.#parts = text.split('.').map(Number);
  }
  compareTo(other) {
    return this.#parts[0] - other.#parts[0] || this.#parts[1] - other.#parts[1];
  }
}

describe('a class with an order of its own', () => {
  const inBoth = (type, ...texts) =>
    texts.map((text) => [Temporal, OtherTemporal].map((each) => each[type].from(text)));
  const parsed = (type, ...texts) => twice((text) => Joda[type].parse(text), ...texts);

  test.each([
    ['dates', inBoth('PlainDate', '-000002-01-01', '-000001-01-01', '2025-12-31', '2026-01-15', '+010000-01-01')],
    ['times', inBoth('PlainTime', '09:00', '10:00', '10:00:00.05', '10:00:00.5')],
    ['dates with times', inBoth('PlainDateTime', '2026-01-01T10:00', '2026-01-01T10:00:00.5', '2026-01-02T00:00')],
    ['months', inBoth('PlainYearMonth', '2025-12', '2026-02')],
    ['durations', inBoth('Duration', 'PT2M', 'PT10M', 'PT1H')],
    ['local dates', parsed('LocalDate', '-0001-01-01', '2025-12-31', '2026-01-15', '+10000-01-01')],
    ['local times', parsed('LocalTime', '10:00', '10:00:00.000001', '10:00:00.100', '10:00:01')],
    ['zoned times', parsed('ZonedDateTime', '2026-01-01T12:00+05:00', '2026-01-01T10:00Z')],
    ['points in time', parsed('Instant', '1969-01-01T00:00:00Z', '2026-01-01T10:00:00Z')],
    ['months of the year', [[Joda.Month.MAY], [Joda.Month.AUGUST]]],
    [
      'versions',
      [...twice((text) => new Version(text), '1.9'), [new Version('1.10'), new (class extends Version {})('1.10')]],
    ],
  ])('orders %s', (_, groups) => expectAscending(groups));

  test('keeps its own order where its JSON looks like a date', () => {
    class Week {
      #number;
      constructor(number) {
        this.#number = number;
      }
      get year() {
        return 2026;
      }
      compareTo(other) {
        return this.#number - other.#number;
      }
      toJSON() {
        return `${this.year}-${this.#number}`;
      }
    }
    expectAscending(twice((number) => new Week(number), 9, 10, 11));
  });

  test('has a stand-in if it is a calendar date or time', () => {
    const values = [
      ...['PlainDate', 'PlainTime', 'PlainDateTime', 'PlainYearMonth'].flatMap(
        (type) => inBoth(type, '2026-01-01T10:00')[0],
      ),
      ...[Joda.LocalDate, Joda.LocalTime, Joda.LocalDateTime, Joda.YearMonth].map((type) =>
        type.from(Joda.LocalDateTime.of(2026, 1, 1)),
      ),
    ];
    expect(values.filter((value) => standIn(value) === NOT_DATA)).toEqual([]);
  });

  test('groups many distinct instances', () => {
    const map = new ValueMap();
    const versions = Array.from({ length: 20_000 }, (_, i) => `${(i * 7919) % 10_000}.0`);
    for (const text of versions) map.set(new Version(text), text);
    map.delete(new Version('5.0'));
    expect([map.size, map.get(new Version('4.0')), map.get(new Version('5.0'))]).toEqual([9999, '4.0', undefined]);
  });

  test.each([
    ['throws', () => JSON.parse('{')],
    ['gives a boolean', () => true],
    ['gives NaN', () => NaN],
    ['rejects', () => Promise.reject(new Error('no'))],
  ])('goes by content if its compare %s', (_, compare) => {
    class User {
      constructor(id) {
        this.id = id;
      }
    }
    User.prototype.compare = compare;
    expectAscending(twice((id) => new User(id), 1, 2));
  });
});

describe('other instances', () => {
  class Money {
    #cents;
    currency = 'EUR';
    constructor(cents) {
      this.#cents = cents;
    }
    toJSON() {
      return { cents: this.#cents, currency: this.currency };
    }
  }
  class Email {
    constructor(text) {
      this.text = text;
    }
    equals(other) {
      return this.text.toLowerCase() === other.text.toLowerCase();
    }
  }
  class Entity {
    constructor(id, name) {
      Object.assign(this, { id, name });
    }
    equals(other) {
      return this.id === other.id;
    }
  }
  class Account {
    constructor(password) {
      Object.assign(this, { password, self: this });
    }
    toJSON() {
      return { self: this.self };
    }
  }
  class Row {
    constructor(n) {
      Object.assign(this, { n, equals: () => true, toJSON: 1, toDate: null, compareTo: 0, epochNanoseconds: 1n });
      this.equals = Boolean;
    }
  }
  const bytes = (...values) => [
    ...[Buffer.from(values), new Uint8Array(values), new Uint8Array([9, ...values]).subarray(1)],
    ...[new Uint8Array(values).buffer, new DataView(new Uint8Array([9, ...values]).buffer, 1)],
    runInNewContext(`new Uint8Array([${values}])`),
  ];

  test.each([
    ['hidden state that toJSON shows', twice((cents) => new Money(cents), 1, 2, 10)],
    ['fields that toJSON hides', twice((password) => new Account(password), 'a', 'b')],
    ['URLs', twice((text) => new URL(text), 'http://a/', 'http://b/')],
    ['object ids', twice((digit) => new ObjectId(digit.repeat(24)), '1', '9', 'f')],
    ['UUIDs', twice((digit) => new UUID(digit.repeat(32)), '1', 'f')],
    ['wrapped bytes', twice((text) => new Binary(Buffer.from(text)), 'a', 'b')],
    ['days of the year', twice((text) => Temporal.PlainMonthDay.from(text), '01-31', '02-01')],
    ['periods', twice((days) => Joda.Period.ofDays(days), 2, 10)],
    ['lengths of time', twice((minutes) => Duration.fromObject({ minutes }), 2, 10)],
    ['an equals that ignores case', [[new Email('a@x'), new Email('A@x')], [new Email('B@x')]]],
    ['an equals that ignores a field', [[new Entity(1, 'a'), new Entity(1, 'b')], [new Entity(2, 'a')]]],
    ['fields that are named like conventions', twice((n) => new Row(n), 1, 2)],
    ['bytes', [bytes(), bytes(1), bytes(1, 0), bytes(2), bytes(10)]],
    ['typed arrays', [...twice((x) => new Float64Array([x]), -1, NaN), [new Int8Array([-1])], bytes(255)]],
  ])('go by content: %s', (_, groups) => expectAscending(groups));

  test('equal only themselves if toJSON shows nothing', () => {
    class Handle {
      toJSON() {
        return {};
      }
    }
    expect(valuesEqual(new Handle(), new Handle())).toBe(false);
  });
});

test('values of another realm are what they would be here', () => {
  const sources = ['new Date(5)', '[1, { a: 1 }]', '({ a: 1 })', '({ a: 2 })', 'new Map([[1, 2]])', 'new Set([[1]])'];
  expectAscending(sources.map((source) => [runInNewContext(source), runInNewContext(source), (0, eval)(source)]));
});
