import { foldTerm, LimitError, parseDocument, parseTerm, printDocument, rewrite } from '@trl/terms';
import { shareCommonTerms, Term, unify } from '@trl/terms';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { outcomeOf, seeded, smallGroundTerms, smallTerms } from './arbitraries.js';

const roots = (text, options) => printDocument({ ...rewrite(parseDocument(text), options), rules: [] });
const bindingsOf = (a, b) => {
  const bindings = unify(parseTerm(a), parseTerm(b));
  return bindings && Object.fromEntries([...bindings].map(([name, term]) => [name, String(term)]));
};
const applied = (term, bindings) =>
  foldTerm(term, (part, children) => {
    if (part.isAtom()) return bindings.get(part.functor) ?? part;
    return part.kind === 'list' ? Term.list(children) : Term.compound(part.functor, children, part.members);
  });

describe('unify', () => {
  test('binds variables on both sides, all the way', () => {
    expect(bindingsOf('f(:x, g(:y), :y)', 'f(h(:z), :z, 1)')).toEqual({ ':x': 'h(g(1))', ':z': 'g(1)', ':y': '1' });
    expect(bindingsOf(':x', ':x')).toEqual({});
  });

  test.each([
    [':x', 'f(:x)'],
    ['(:x, :y)', '(f(:y), f(:x))'],
    ['f(:x)', 'f(1, 2)'],
    ['f<a,b>(1, 1)', 'f<b,a>(1, 1)'],
    ['(:x, :x)', '(1, 1.0)'],
  ])('finds nothing for %s and %s', (a, b) => {
    expect(bindingsOf(a, b)).toBeNull();
  });

  test('agrees with the textbook algorithm', () => {
    const contains = (term, name) => term.functor === name || term.children.some((child) => contains(child, name));
    function unifies([[a, b] = [], ...rest]) {
      if (!a) return true;
      if (a.termEqual(b)) return unifies(rest);
      if (b.kind === 'variable') [a, b] = [b, a];
      if (a.kind === 'variable') {
        const binding = new Map([[a.functor, b]]);
        return !contains(b, a.functor) && unifies(rest.map((pair) => pair.map((term) => applied(term, binding))));
      }
      const outline = (term) => [term.kind, term.functor, term.length, term.members?.length].join();
      return outline(a) === outline(b) && unifies([...a.children.map((child, i) => [child, b.children[i]]), ...rest]);
    }
    const pairs = fc.tuple(smallTerms, smallTerms).map((children) => Term.list(children));
    const property = fc.property(pairs, pairs, (a, b) => {
      const bindings = unify(a, b);
      expect(bindings !== null).toBe(unifies([[a, b]]));
      if (bindings) expect(String(applied(a, bindings))).toBe(String(applied(b, bindings)));
    });
    fc.assert(property, seeded(3000));
  });

  test('copes with bindings that double 200 times', () => {
    const list = (item) => `(${Array.from({ length: 200 }, (_, i) => item(i))})`;
    const bindings = unify(parseTerm(list((i) => `:v${i}`)), parseTerm(list((i) => `f(:v${i + 1},:v${i + 1})`)));
    expect(bindings.get(':v0').depth).toBe(200);
  });
});

describe('rewrite', () => {
  test.each([
    ['rules that do not overlap give one result', 'r: (a,b,f(c)); a=>1; b=>2; f(:x)=>:x;', 'r: (1,2,c);'],
    ['rules with heads that unify fork the root', 'r: f(1); f(:x)=>a; f(1)=>b;', 'r: a;r: b;'],
    ['a head that is part of another forks the root', 'r: f(a); f(a)=>1; a=>2;', 'r: 1;r: f(2);'],
    ['heads overlap even if they use one variable', 'f(1,2); f(:x,2)=>a; f(1,:x)=>b;', 'a;b;'],
    ['a rule replaces every equal subterm at once', '(a,a); a=>1; a=>2;', '(1,1);(2,2);'],
    ['equal roots merge and join their labels', 'p: a; x; q: b; a=>c; b=>c;', 'p,q: c;x;'],
    ['a repeated variable needs equal terms', '(e(1,1),e(1,2)); e(:x,:x)=>yes;', '(yes,e(1,2));'],
    ["a rule's variables are renamed apart", 'f(g(:x),:y); f(:x,1)=>h(:x,:y);', 'h(g(:x),:y_1);'],
    ['a head that is a variable replaces only itself', 'f(:x,:y,a); :x=>1;', 'f(1,:y,a);'],
    ['a head without variables is not unified', 'f(:x); f(1)=>a;', 'f(:x);'],
    ['a variable in the root meets each rule of a table', 'f(:y,0); f(1,:x)=>a; f(2,:x)=>b;', 'a;'],
    ['a rule overlaps a table through a variable', 'g(f(2,0)); f(1,:x)=>a; f(2,:x)=>b; g(f(:x,0))=>c;', 'g(b);c;'],
    ['a bare variable is left as it is', 't(:y); t(:x)=>s(:x);', 's(:y);'],
    ['labels and names are left alone', 'a: a<a>(a); a=>b;', 'a: a<a>(b);'],
    ['a rule that changes nothing ends', 'f(a); f(:x)=>f(:x); a=>b;', 'f(b);'],
  ])('%s', (_, text, expected) => {
    expect(roots(text)).toBe(expected);
  });

  test('maxIterations keeps what there is by then, and the rules stay', () => {
    const document = parseDocument('r: x; x => t(x);');
    expect(printDocument(rewrite(document, { maxIterations: 2 }))).toBe('r: t(t(x));x => t(x);');
    expect(printDocument(rewrite(document, { maxIterations: 0 }))).toBe('r: x;x => t(x);');
  });

  test('maxIterations gets all its rounds, unless the terms run away', () => {
    expect(roots('a; a=>b; b=>a;', { maxIterations: 100_001 })).toBe('b;');
    expect(rewrite(parseDocument('a; a=>f(a);'), { maxIterations: 1000 }).statements[0].term.depth).toBe(1000);
    expect(() => roots('a; a=>f(a,a);', { maxIterations: 1e9 })).toThrow(LimitError);
  });

  test.each([
    'a; a=>f(a,a);',
    'f(1); f(:x)=>f((:x,:x));',
    'a; a=>b; b=>a;',
    'a; b; a=>b; b=>a;',
    'a; a=>f(a); a=>g(a);',
  ])('the runaway %s is a LimitError', (text) => expect(() => roots(text)).toThrow(LimitError));

  test('the default limit grows with the document, and a given one does not', () => {
    const text = `(${Array.from({ length: 20_000 }, (_, i) => `f(${i},a,a,a)`)}); f(:a,:b,:c,:d)=>g(:a,:b,:c,:d); a=>b;`;
    expect(roots(text)).toContain('g(19999,b,b,b)');
    expect(() => roots(text, { limits: { maxRewriteSteps: 100_000 } })).toThrow(/maxRewriteSteps is 100000/);
  });

  test('thousands of independent rules apply together', () => {
    const numbers = Array.from({ length: 5000 }, (_, i) => i);
    expect(roots(`(${numbers.map((i) => `f(${i})`)});${numbers.map((i) => `f(${i})=>${i};`).join('')}`)).toBe(
      `(${numbers});`,
    );
  });

  test('random rules give a document that they leave alone, or a LimitError', () => {
    const rules = fc.array(fc.record({ kind: fc.constant('rule'), head: smallTerms, body: smallTerms }), {
      maxLength: 3,
    });
    const options = { limits: { maxRewriteSteps: 5000 } };
    const property = fc.property(smallTerms, rules, (term, rules) => {
      const { result, error } = outcomeOf(() =>
        rewrite({ statements: [{ kind: 'term', labels: [], term }], rules }, options),
      );
      if (error) expect(error).toBeInstanceOf(LimitError);
      else expect(printDocument(rewrite(result))).toBe(printDocument(result));
    });
    fc.assert(property, seeded());
  });

  test('onRewrite sees each change', () => {
    const events = [];
    roots('r: a; a=>b; b=>c;', {
      evaluators: [{ kind: 'identifier', name: 'c', evaluate: () => null }],
      onRewrite: ({ iteration, labels, before, after, rules }) =>
        events.push(`${iteration} ${labels} ${before} ${after} ${rules.length}`),
    });
    expect(events).toEqual(['1 r a b 1', '2 r b c 1', '2 r c null 0']);
  });
});

describe('evaluators', () => {
  const giving = (kind, name, ...texts) => ({ kind, name, evaluate: () => texts.map((text) => parseTerm(text)) });

  test('are found by kind and name', () => {
    const evaluators = [giving('string', 'a', '1'), giving('variable', ':a', '2'), giving('list', undefined, '3')];
    expect(roots('f("a",:a,(),a,a());', { evaluators })).toBe('f(1,2,3,a,a());');
  });

  test('see their arguments evaluated, and work with rules', () => {
    const evaluate = ({ children: [a, b] }) => [Term.number(Number(a.functor) + Number(b.functor))];
    const evaluators = [{ kind: 'compound', name: 'add', evaluate }];
    expect(roots('twice(add(1,2)); twice(:x)=>add(:x,:x);', { evaluators })).toBe('6;');
  });

  test('fork the root with several replacements, and delete it with none', () => {
    const evaluators = [
      giving('identifier', 'a', '1', '2'),
      giving('identifier', 'b', 'b', '3'),
      giving('identifier', 'c'),
    ];
    expect(roots('(a,a); f(c); g(b);', { evaluators })).toBe('(1,1);(2,2);g(b);g(3);');
  });

  test('are checked', () => {
    expect(() => roots('a;', { evaluators: [giving('atom', 'a')] })).toThrow(/kind must be/);
    expect(() => roots('a;', { evaluators: [giving('number', '1'), giving('number', '1')] })).toThrow(/two evaluators/);
    const evaluators = [{ kind: 'identifier', name: 'a', evaluate: () => ['b'] }];
    expect(() => roots('a;', { evaluators })).toThrow(/array of terms/);
  });
});

describe('shareCommonTerms', () => {
  test.each([
    ['p: (1,2); q: (1,2);', 'p,q: (1,2);'],
    ['(f(g(1)),f(g(1)));', '(f0,f0);f0 => f(g(1));'],
    ['(L((1)),L((1)),(1));', '(L0,L0,l0);l0 => (1);L0 => L(l0);'],
    ['l1: ((),(),l0,l2());', 'l1: (l3,l3,l0,l2());l3 => ();'],
    ['(s(:x,g(1)),s(:x,g(1)));', '(s(:x,g0),s(:x,g0));g0 => g(1);'],
    ['a: f(1); b: (f(1)); x=>y; x=>y;', 'a: f0;b: (f0);x => y;f0 => f(1);'],
  ])('turns %s into %s', (text, expected) => {
    expect(printDocument(shareCommonTerms(parseDocument(text)))).toBe(expected);
  });

  test('is undone by rewriting', () => {
    const property = fc.property(fc.array(smallGroundTerms), (children) => {
      const term = Term.list(children);
      const shared = shareCommonTerms({ statements: [{ kind: 'term', labels: [], term }], rules: [] });
      expect(roots(printDocument(shared))).toBe(`${term};`);
    });
    fc.assert(property, seeded());
  });
});
