import type { Codec } from '../contestants/roles.js';
import { cities, type City } from '../data/cities.js';
import { digestOf } from '../measure/measurement.js';
import type { Goal, Suite } from './suite.js';

interface Fixture {
  codec: Codec;
  rows: City[];
}

function goals(timesJson: number): Goal[] {
  return [
    { note: 'against devalue', against: ['devalue'], target: { speedUp: 1 } },
    { note: 'against JSON', against: ['json'], target: { within: timesJson } },
  ];
}

/** Measuring a string makes V8 join its pieces, which a writer could otherwise leave to whoever uses the text. */
function joined(text: string): string {
  Buffer.byteLength(text);
  return text;
}

export const serializer: Suite<Fixture> = {
  name: 'serializer',
  section: 'features',
  scales: [1],
  contestants: {
    'trl-cache': async (scale) => ({ ...(await import('../contestants/trl-serializer.js')), rows: cities(scale) }),
    devalue: async (scale) => ({ ...(await import('../contestants/devalue.js')), rows: cities(scale) }),
    json: async (scale) => ({ ...(await import('../contestants/json.js')), rows: cities(scale) }),
  },
  workloads: [
    {
      name: 'serialize',
      title: '`serialize` the cities',
      goals: goals(5),
      measure: ({ codec, rows }, timer) =>
        timer.reads(
          [rows],
          (value) => joined(codec.write(value)),
          (text) => codec.read(text) as City[],
        ),
    },
    {
      name: 'deserialize',
      title: '`deserialize` the cities',
      goals: goals(3),
      measure: ({ codec, rows }, timer) =>
        timer.reads([joined(codec.write(rows))], codec.read, (read) => read as City[]),
    },
    {
      name: 'text-size',
      title: 'Size of the cities with `shapes`',
      unit: 'bytes',
      goals: [{ against: ['json'], target: { within: 0.5 } }],
      measure({ codec, rows }) {
        const text = (codec.writeCompact ?? codec.write)(rows);
        return { value: Buffer.byteLength(text), digest: digestOf(codec.read(text)) };
      },
    },
  ],
};
