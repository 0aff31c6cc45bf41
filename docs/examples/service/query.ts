import { KINDS, type City } from './city.js';

export const SORTS = ['largest', 'name', 'north'] as const;

/** How many values of a facet an answer has. */
export const FACET_SIZE = 10;

/** What a client asks for. Null means any. */
export interface Query {
  /** Words that the name must hold. */
  q: string | null;
  country: string | null;
  kind: City['kind'] | null;
  sort: (typeof SORTS)[number];
  size: number;
  /** The `next` of the page before. */
  after: string | null;
}

/** The client's fault. Its message is safe to send back. */
export class BadRequest extends Error {}

const NAMES = ['q', 'country', 'kind', 'sort', 'size', 'after'];
const MAX_TEXT = 100;
const MAX_SIZE = 100;

function oneOf<Choice>(choices: readonly Choice[], name: string, given: string): Choice {
  const choice = choices.find((other) => other === given);
  if (choice === undefined) throw new BadRequest(`${name} must be one of: ${choices.join(', ')}.`);
  return choice;
}

/** Checks the parameters of a request. An empty one counts as left out, as a form sends it. */
export function queryOf(parameters: URLSearchParams): Query {
  for (const name of parameters.keys()) {
    oneOf(NAMES, 'A parameter', name);
    if (parameters.getAll(name).length > 1) throw new BadRequest(`${name} may be given only once.`);
  }
  const [q, country, kind, sort, size, after] = NAMES.map((name) => parameters.get(name)?.trim() || null);
  if (q && q.length > MAX_TEXT) throw new BadRequest(`q may have at most ${MAX_TEXT} characters.`);
  if (country && !/^[A-Z]{2}$/.test(country)) throw new BadRequest('country must be two capitals, such as NZ.');
  if (size && !(/^[1-9]\d*$/.test(size) && Number(size) <= MAX_SIZE)) {
    throw new BadRequest(`size must be from 1 to ${MAX_SIZE}.`);
  }
  return {
    q,
    country,
    kind: kind === null ? null : oneOf(KINDS, 'kind', kind),
    sort: oneOf(SORTS, 'sort', sort ?? 'largest'),
    size: Number(size ?? 20),
    after,
  };
}
