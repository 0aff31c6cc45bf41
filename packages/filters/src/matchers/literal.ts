import { canonical, describeValue, isDate } from '@trl/extractors';

/** A value as a CohQL literal, or in angle brackets, which CohQL refuses, where it has none. */
export function literal(given: unknown): string {
  const value = typeof given === 'object' ? canonical(given) : given;
  if (value == null) return 'null';
  if (typeof value === 'string') return `'${value.replaceAll("'", "''")}'`;
  if (typeof value === 'number') return numberLiteral(value);
  if (typeof value === 'boolean' || typeof value === 'bigint') return String(value);
  if (isDate(value) && !Number.isNaN(value.getTime())) return `date('${value.toISOString()}')`;
  return `<${describeValue(given)}>`;
}

/** Values as a CohQL list. */
export function literalList(values: readonly unknown[]): string {
  return `(${values.map(literal).join(', ')})`;
}

function numberLiteral(value: number): string {
  if (!Number.isFinite(value)) return String(value).toLowerCase();
  // Bare digits past the safe integers are read exactly, and the shortest digits of a double are not its exact value.
  return Number.isInteger(value) && !Number.isSafeInteger(value) ? value.toExponential() : String(value);
}
