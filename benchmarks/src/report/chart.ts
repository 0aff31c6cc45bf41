import { advantageNeeded, type Comparison } from './comparisons.js';
import { nameOf, ratio } from './wording.js';

/** Bars under a heading. */
export interface ChartGroup {
  heading: string;
  comparisons: Comparison[];
}

const WIDTH = 1000;
const MARGIN = 20;
const PLOT = { left: 440, right: 720, top: 96 };
const ROW = 24;
const BAR = 14;

// The chart paints its own background, since a page's theme need not be the system's. Blue and orange stay apart
// for colour-blind readers.
const STYLE = `
  svg { font: 13px system-ui, -apple-system, 'Segoe UI', Helvetica, Arial, sans-serif }
  .paper { fill: #ffffff } text { fill: #1f2328 } .quiet { fill: #59636e } .strong { font-weight: 600 }
  .grid { stroke: #d1d9e0 } .mark { stroke: #1f2328; stroke-width: 2 } .win { fill: #2f7ed8 } .loss { fill: #d9600f }
  @media (prefers-color-scheme: dark) {
    .paper { fill: #0d1117 } text { fill: #f0f6fc } .quiet { fill: #9198a1 }
    .grid { stroke: #3d444d } .mark { stroke: #f0f6fc } .win { fill: #4493f8 } .loss { fill: #f0883e }
  }`;

function text(x: number, y: number, content: string, classes = '', anchor = 'start'): string {
  const escaped = content.replaceAll('`', '').replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  return `<text x="${x}" y="${y}" class="${classes}" text-anchor="${anchor}">${escaped}</text>`;
}

const upright = (x: number, top: number, bottom: number, kind: string) =>
  `<line x1="${x}" x2="${x}" y1="${top}" y2="${bottom}" class="${kind}"/>`;

const box = (x: number, y: number, width: number, kind: string) =>
  `<rect x="${x}" y="${y - BAR / 2}" width="${width}" height="${BAR}" class="${kind}"/>`;

const needed = ({ target, rival }: Comparison) => target && rival && advantageNeeded(target, rival);

/** A logarithmic axis, so that half the speed is as long a bar as twice the speed. */
function axisFor(comparisons: Comparison[]): { powers: number[]; x: (advantage: number) => number } {
  const logs = comparisons.flatMap((row) => [row.advantage ?? 1, needed(row) ?? 1]).map(Math.log10);
  const [least, most] = [Math.floor(Math.min(-1, ...logs)), Math.ceil(Math.max(1, ...logs))];
  return {
    powers: Array.from({ length: most - least + 1 }, (_, step) => least + step),
    x: (advantage) =>
      Math.round(PLOT.left + ((Math.log10(advantage) - least) / (most - least)) * (PLOT.right - PLOT.left)),
  };
}

function bar(row: Comparison, y: number, x: (advantage: number) => number): string[] {
  const { title, advantage, rival, unit, met } = row;
  if (advantage === undefined || !rival) return [];
  const target = needed(row);
  return [
    text(MARGIN, y + 4, title),
    box(Math.min(x(1), x(advantage)), y, Math.max(Math.abs(x(advantage) - x(1)), 1), advantage >= 1 ? 'win' : 'loss'),
    ...(target ? [upright(x(target), y - 10, y + 10, 'mark')] : []),
    text(PLOT.right + 16, y + 4, `${ratio(advantage, unit)} than ${nameOf(rival.contestant)}`),
    ...(met === false ? [text(PLOT.left - 8, y + 4, 'missed', 'loss strong', 'end')] : []),
  ];
}

function legend(y: number): string[] {
  return [
    box(MARGIN, y, BAR, 'win'),
    text(MARGIN + 20, y + 4, 'ahead', 'quiet'),
    box(MARGIN + 80, y, BAR, 'loss'),
    text(MARGIN + 100, y + 4, 'behind', 'quiet'),
    upright(MARGIN + 168, y - 10, y + 10, 'mark'),
    text(MARGIN + 178, y + 4, 'target: met when the bar ends at it or to its right', 'quiet'),
  ];
}

/** An SVG bar chart of how far trl-cache is ahead of, or behind, the best rival in each row. */
export function drawChart(groups: ChartGroup[]): string {
  const { powers, x } = axisFor(groups.flatMap((group) => group.comparisons));
  const rows: string[] = [];
  let y = PLOT.top;
  for (const { heading, comparisons } of groups) {
    rows.push(text(MARGIN, (y += ROW) - 4, heading, 'strong'));
    for (const comparison of comparisons) rows.push(...bar(comparison, (y += ROW) - 8, x));
    y += 8;
  }
  const grid = powers.flatMap((power) => [
    upright(x(10 ** power), PLOT.top, y, 'grid'),
    text(x(10 ** power), PLOT.top - 8, power < 0 ? `1/${10 ** -power}` : `${10 ** power}×`, 'quiet', 'middle'),
  ]);
  const title = 'trl-cache against the best rival in each row (logarithmic scale)';
  const height = y + MARGIN;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" width="${WIDTH}" height="${height}" role="img">`,
    `<title>${title}</title>`,
    `<style>${STYLE}\n</style>`,
    `<rect width="${WIDTH}" height="${height}" rx="8" class="paper"/>`,
    text(MARGIN, 30, title, 'strong'),
    ...legend(54),
    ...grid,
    ...rows,
    '</svg>\n',
  ].join('\n');
}
