import { evaluateTerm, EvaluationError, parseTerm, Term, TermBuilder } from '@trl/terms';
import { termFromJson, termToJson } from '@trl/terms';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { errorOf, seeded } from './arbitraries.js';

const evaluate = (text, options) => evaluateTerm(parseTerm(text), options);

describe('evaluateTerm', () => {
  test.each([
    ['subtract(10, 3, 2)', 5],
    ['divide(multiply(4, add(1, 2, 3)), 2, 4)', 3],
    ['(greaterThan(1,1), greaterThanOrEqual(1,1), lessThan(1,2), lessThanOrEqual(2,1))', [false, true, true, false]],
    ['(equals(1), equals(1, 1.0, 1), equals(1, "1"), equals((1,(2)), (1,(2))))', [true, true, false, true]],
    ['(and(true, 1), and(true), or("true", 1), or(null, true))', [false, true, false, true]],
    ['(not(false), not(true), not(null), not(0))', [true, false, false, false]],
    ['(:x, :missing, :toString)', [7, null, null]],
  ])('gives %s its value', (text, value) => {
    expect(evaluate(text, { variables: { x: 7 } })).toEqual(value);
  });

  test('evaluates every operand first, left to right', () => {
    const seen = [];
    const log = ([value]) => seen.push(value) > 0;
    expect(evaluate('or(log(1), log(log(2)), log(3))', { operators: { log } })).toBe(true);
    expect(seen).toEqual([1, 2, true, 3]);
  });

  test.each(['add(1)', 'add(1, "2")', 'lessThan(1, 2, 3)', 'lessThan(:x, 1)', 'not()', 'and()', 'constructor(1)'])(
    'names the operator when it refuses %s',
    (text) => {
      const error = errorOf(() => evaluate(text));
      expect(error).toBeInstanceOf(EvaluationError);
      expect(error.message).toContain(`'${parseTerm(text).functor}'`);
    },
  );

  test('evaluates a term of any depth', () => {
    const one = Term.number(1);
    expect(evaluateTerm(Array.from({ length: 30_000 }).reduce((sum) => Term.compound('add', [sum, one]), one))).toBe(
      30_001,
    );
  });
});

describe('a TermBuilder', () => {
  test('builds nested operations', () => {
    const builder = new TermBuilder().beginOperation('equals').beginOperation('add').constant(1).variable('x');
    expect(String(builder.endOperation().constant('a').constant(null).endOperation().build())).toBe(
      'equals(add(1,:x),"a",null)',
    );
  });

  test('refuses a value in place of a term', () => {
    expect(() => new TermBuilder().term(1)).toThrow(/use constant/);
  });

  test('refuses unbalanced use', () => {
    expect(() => new TermBuilder().build()).toThrow(/nothing to build/);
    expect(() => new TermBuilder().endOperation()).toThrow(/no beginOperation/);
    expect(() => new TermBuilder().beginOperation('add').build()).toThrow(/'add' needs its endOperation/);
    expect(() => new TermBuilder().constant(1).constant(2)).toThrow(/complete/);
    expect(() => new TermBuilder().constant({})).toThrow(/constant must be/);
  });
});

describe('the JSON form', () => {
  test('survives a round trip', () => {
    const values = fc.oneof(fc.string(), fc.boolean(), fc.double({ noNaN: true, noDefaultInfinity: true }));
    const { json } = fc.letrec((tie) => ({
      json: fc.oneof(
        { maxDepth: 3 },
        values.map((value) => ({ type: 'constant', datatype: typeof value, value })),
        fc.constant({ type: 'variable', name: 'x' }),
        fc.array(tie('json'), { maxLength: 3 }).map((operands) => ({ type: 'operation', operator: 'f', operands })),
      ),
    }));
    fc.assert(
      fc.property(json, (value) => void expect(termToJson(termFromJson(value))).toEqual(value)),
      seeded(),
    );
  });

  test('takes registered datatypes, and JSON as text', () => {
    const day = {
      toTerm: (value) => Term.compound('day', [Term.string(value)]),
      fromTerm: (term) => (term.functor === 'day' ? term.termAt(1).functor : undefined),
    };
    const json = { type: 'constant', datatype: 'day', value: '2020-10-13' };
    const term = termFromJson(JSON.stringify(json), { datatypes: { day } });
    expect([String(term), termToJson(term, { datatypes: { day } })]).toEqual(['day("2020-10-13")', json]);
  });

  test.each([
    [null, /needs the type/],
    ['{', /not JSON/],
    [{ type: 'operation', operator: 'add' }, /array of operands/],
    [{ type: 'operation', operator: '1); x(', operands: [] }, /must be an identifier/],
    [{ type: 'constant', datatype: 'toString', value: 1 }, /Unknown datatype/],
    [{ type: 'constant', datatype: 'number', value: '1' }, /of type string/],
  ])('refuses %j', (json, message) => {
    expect(() => termFromJson(json)).toThrow(message);
  });

  test('refuses a datatype that gives no term', () => {
    const json = { type: 'operation', operator: 'f', operands: [{ type: 'constant', datatype: 'day', value: 1 }] };
    const datatypes = { day: { toTerm: () => undefined, fromTerm: () => undefined } };
    expect(() => termFromJson(json, { datatypes })).toThrow(/'day' must return a term/);
  });

  test('refuses an operation that holds itself, and a term that it has no form for', () => {
    const ring = { type: 'operation', operator: 'f', operands: [] };
    ring.operands.push(ring);
    expect(() => termFromJson(ring)).toThrow(/its own operands/);
    for (const text of ['(1)', 'null', 'NaN', 'f<a>(1)'])
      expect(() => termToJson(parseTerm(text))).toThrow(/no JSON form/);
  });
});
