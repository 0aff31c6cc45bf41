import { TENANTS, type ProcessFigures, type TenantFigures } from './tenants.js';
import { duration, share, size, table, whole, type Row } from './wording.js';

const TARGET = 100_000_000;
const PARTITIONS = 1024;
const STREAM_BYTES = 1_000_000;
/** Half of a 16 GB node is left for fragmentation and snapshots. */
const BYTES_PER_MASTER = 8e9;

const PROCESSES = [`All ${TENANTS} tenants`, 'Two tenants'];

export function partTable({ all, part, writes }: TenantFigures): string {
  const row = (what: string, name: keyof ProcessFigures, print: (figure: number) => string): Row => [
    what,
    print(all[name]),
    print(part[name]),
    share(part[name], all[name]),
  ];
  return table(
    ['', ...PROCESSES, 'Share'],
    [
      row('Entries in `local`', 'entries', whole),
      row('Time to load', 'loadMs', duration),
      row('Read to load', 'loadBytes', size),
      row(`Read to follow ${whole(writes)} writes`, 'followBytes', size),
      row('`aggregate` over them, from Redis', 'aggregateMs', duration),
    ],
  );
}

export function sizing({ all, part, writes, each }: TenantFigures): string {
  const scale = TARGET / all.entries;
  const [entries, deadlines, streams] = [TARGET * each.entry, TARGET * each.deadline, PARTITIONS * STREAM_BYTES];
  const masters = (bytes: number): number => Math.ceil(bytes / BYTES_PER_MASTER);
  const row = (what: string, print: (figures: ProcessFigures) => string): Row => [what, print(all), print(part)];
  return [
    table(
      ['In Redis', 'Sum', 'Total'],
      [
        ['Entries', `100 million × ${whole(each.entry)} B`, size(entries)],
        [
          `Streams, with a \`streamBytes\` of ${size(STREAM_BYTES)}`,
          `${whole(PARTITIONS)} × ${size(STREAM_BYTES)}`,
          size(streams),
        ],
        ['Deadlines, if every entry has a `ttl`', `100 million × ${whole(each.deadline)} B`, size(deadlines)],
      ],
    ),
    `With half of each node left for fragmentation and snapshots, that takes ${masters(entries + streams)} masters of ` +
      `16 GB, or ${masters(entries + streams + deadlines)} with deadlines. Give each a replica of the same size.`,
    table(
      ['In a process that holds', ...PROCESSES],
      [
        row('Entries', (figures) => whole(figures.entries * scale)),
        row(`Heap, at ${whole(each.heap)} B each, before indexes`, (figures) =>
          size(figures.entries * scale * each.heap),
        ),
        row('Time to load', (figures) => duration(figures.loadMs * scale)),
        row('Read to load', (figures) => size(figures.loadBytes * scale)),
        row('Read each second, at 5,000 writes a second', (figures) => size((figures.followBytes / writes) * 5000)),
      ],
    ),
  ].join('\n\n');
}
