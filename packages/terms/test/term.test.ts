import { foldTerm, parseTerm, printTerm, Term } from '@trl/terms';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seeded, smallTerms } from './arbitraries.js';

test('a term has a kind, a functor and children', () => {
  const term = parseTerm('f<m,n,o,p,q>(a, :x, "s", 1.0, (1))');
  expect([...term].map(({ kind, functor }) => `${kind} ${functor}`)).toEqual([
    'identifier a',
    'variable :x',
    'string s',
    'number 1.0',
    'list .list.',
  ]);
  expect([term.kind, term.length, term.depth, term.members]).toEqual(['compound', 5, 2, ['m', 'n', 'o', 'p', 'q']]);
  expect(term.children.map((child) => child.isNumber())).toEqual([false, false, false, true, false]);
});

test('termAt counts from 1, and 0 is the functor', () => {
  const term = parseTerm('f(a,b)');
  expect([0, 1, 2].map((i) => term.termAt(i).fullFormString())).toEqual(['f', 'a', 'b']);
  expect(term.termAt(0).isAtom()).toBe(true);
  expect(() => term.termAt(3)).toThrow(/has 2 children/);
});

test('an empty compound is a leaf but not an atom', () => {
  const flags = ['a', 'a()', '()', '(a)'].map((text) => [parseTerm(text).isAtom(), parseTerm(text).isLeaf()].join());
  expect(flags).toEqual(['true,true', 'false,true', 'false,true', 'false,false']);
});

test('children and attributes are found by functor', () => {
  const term = parseTerm('point(x(1), y(2,3))');
  expect(String(term.findChild('y'))).toBe('y(2,3)');
  expect(String(term.findAttribute('x'))).toBe('1');
  expect([term.findChild('z'), term.findAttribute('y')]).toEqual([undefined, undefined]);
});

test('withChild gives a new term, and makes an atom a list', () => {
  const added = ['a', '(a)', 'f(a)'].map((text) => String(parseTerm(text).withChild(Term.number(1))));
  expect(added).toEqual(['(a,1)', '(a,1)', 'f(a,1)']);
  expect(String(parseTerm('f<m>(a)').withChild(Term.number(1), 'n'))).toBe('f<m,n>(a,1)');
  expect(() => parseTerm('f<m>(a)').withChild(Term.number(1))).toThrow(/member name/);
});

test('a term cannot be changed, even through the array it was made from', () => {
  const children = [Term.number(1)];
  const term = Term.compound('f', children, ['m']);
  children.push(Term.number(2));
  expect(String(term)).toBe('f<m>(1)');
  expect([term, term.children, term.members].map(Object.isFrozen)).toEqual([true, true, true]);
});

test('the factories refuse what could not be printed', () => {
  expect(() => Term.identifier('a b')).toThrow(/not a TRL identifier/);
  expect(() => Term.variable('1')).toThrow(/not a TRL identifier/);
  expect(() => Term.number(NaN)).toThrow(/not a TRL number/);
  expect(() => Term.list([1])).toThrow(/must be terms/);
  expect(() => Term.compound('f', [Term.list(), Term.list()], ['a', 'a'])).toThrow(/member name/);
});

test.each([
  ['1', '1.0'],
  ['a', 'a()'],
  ['a', '"a"'],
  ['f()', 'f<>()'],
  ['f<a,b>(1,1)', 'f<b,a>(1,1)'],
])('%s and %s are different terms', (left, right) => {
  expect(parseTerm(left).termEqual(parseTerm(right))).toBe(false);
});

test('terms are equal exactly when they print the same', () => {
  const property = fc.property(smallTerms, smallTerms, (a, b) => a.termEqual(b) === (printTerm(a) === printTerm(b)));
  fc.assert(property, seeded(1000));
});

test('children are compared as a whole, or as the start of another term', () => {
  const term = parseTerm('f(1,2)');
  const others = ['g(1,2)', '(1,2,3)', 'f(1)', 'f(2,1)'].map((text) => parseTerm(text));
  expect(others.map((other) => term.childrenTermEqual(other))).toEqual([true, false, false, false]);
  expect(others.map((other) => term.headChildrenTermEqual(other))).toEqual([true, true, false, false]);
});

test('a member name must be a string', () => {
  expect(() => Term.compound('f', [Term.number(1)], [1])).toThrow(/must be strings/);
});

test('a walker is called for atoms and for nodes', () => {
  const walker = {
    acceptAtom: (functor) => functor.toUpperCase(),
    acceptNode: (functor, node) => `[${functor} ${node.children.map((child) => child.accept(walker)).join(' ')}]`,
  };
  expect(parseTerm('f(a,(b))').accept(walker)).toBe('[f A [.list. B]]');
});

test('terms of any depth are compared, printed and folded', () => {
  const text = `${'('.repeat(50_000)}a${')'.repeat(50_000)}`;
  const [a, b] = [0, 1].map(() => parseTerm(text, { limits: { maxDepth: Infinity } }));
  expect(a.termEqual(b)).toBe(true);
  expect(printTerm(a)).toBe(text);
  expect(foldTerm(a, (_, [inner = 0]) => inner + 1)).toBe(50_001);
});

test('terms that share subterms 2^60 times over are compared', () => {
  const doubled = () => Array.from({ length: 60 }).reduce((term) => Term.list([term, term]), Term.list());
  expect(doubled().termEqual(doubled())).toBe(true);
});
