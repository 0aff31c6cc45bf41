export type Row = readonly string[];

export const whole = (number: number): string => Math.round(number).toLocaleString('en-US');

const rounded = (number: number, digits = 2): string =>
  number.toLocaleString('en-US', { maximumSignificantDigits: digits });

export const rate = (count: number, ms: number): string => `${rounded((count * 1000) / ms)} a second`;

export function size(bytes: number): string {
  const power = Math.min(3, Math.max(0, Math.floor(Math.log10(bytes) / 3)));
  return `${rounded(bytes / 1000 ** power, 3)} ${['B', 'kB', 'MB', 'GB'][power]}`;
}

export function duration(ms: number): string {
  if (ms < 1000) return `${rounded(ms)} ms`;
  return ms < 120_000 ? `${rounded(ms / 1000)} s` : `${rounded(ms / 60_000)} minutes`;
}

export const share = (part: number, all: number): string => `1/${rounded(all / part)}`;

export function table(heading: Row, rows: readonly Row[]): string {
  return [heading, heading.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}
