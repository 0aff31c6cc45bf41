import {
  ChainedExtractor,
  EachExtractor,
  IdentityExtractor,
  KeyExtractor,
  MultiExtractor,
  UniversalExtractor,
  printable,
  type ValueExtractor,
} from '@trl/extractors';

/** Users can supply paths, so a longer one is not kept. */
const LONGEST = 200;

/** The code that gives `addIndex` this extractor. Undefined for one that holds a function or an argument. */
export function spell(extractor: ValueExtractor): string | undefined {
  if (extractor.callArguments.length > 0 || extractor.signature.length > LONGEST) return undefined;
  if (extractor instanceof IdentityExtractor) return 'Extractors.identity()';
  if (extractor instanceof MultiExtractor) return around('[', extractor.extractors, ']');
  if (extractor instanceof KeyExtractor) {
    const inner = extractor.extractor as ValueExtractor;
    return around('Extractors.key(', inner instanceof IdentityExtractor ? [] : [inner], ')');
  }
  if (extractor instanceof EachExtractor) {
    return around('Extractors.each(', [extractor.collection, extractor.extractor] as ValueExtractor[], ')');
  }
  const steps = extractor instanceof ChainedExtractor ? extractor.extractors : [extractor];
  if (steps.every(isInPath)) return quote(steps.map((step) => step.name).join('.'));
  if (extractor instanceof ChainedExtractor) return around('Extractors.chained(', steps, ')');
  return extractor instanceof UniversalExtractor && isNamed(extractor)
    ? `new UniversalExtractor(${quote(extractor.name)})`
    : undefined;
}

function isNamed(step: UniversalExtractor): boolean {
  return new UniversalExtractor(step.name).equals(step);
}

function isInPath(step: ValueExtractor): step is UniversalExtractor {
  return step instanceof UniversalExtractor && /^[^.]+$/.test(step.name) && isNamed(step as UniversalExtractor);
}

function around(start: string, parts: readonly ValueExtractor[], end: string): string | undefined {
  const spelt = parts.map(spell);
  return spelt.includes(undefined) ? undefined : start + spelt.join(', ') + end;
}

function quote(text: string): string {
  return printable(`'${text.replace(/['\\]/g, '\\$&')}'`);
}
