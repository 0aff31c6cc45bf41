// What the visitors of the example's page ask for.
import type { City } from '../../../docs/examples/service/city.js';
import type { Listing } from '../../../docs/examples/service/listing.js';
import { SORTS } from '../../../docs/examples/service/query.js';
import { pick, seededRandom, shuffle } from '../data/random.js';

type Parameters = Record<string, string>;

/** A request, and the answer that it got before any load. */
export interface Visit {
  kind: string;
  path: string;
  answer: Listing;
}

/** A thousand requests. Countries and names come from random cities, so common ones are asked for more. */
export async function visits(cities: readonly City[], ask: (path: string) => Promise<Listing>): Promise<Visit[]> {
  const random = seededRandom(17);
  // Outside ASCII, Postgres's folding of the text would have to be the cache's own.
  const plain = cities.filter(({ name }) => /^[A-Za-z]{3}[A-Za-z ]*$/.test(name));
  const sort = () => (random(10) < 6 ? 'largest' : pick(SORTS, random));
  const typed = ({ name }: City) => name.slice(0, 3 + random(8)).toLowerCase();
  const browse = ({ country, kind }: City): Parameters => ({
    country,
    kind: random(3) === 0 ? kind : '',
    sort: sort(),
  });
  const pathOf = (parameters: Parameters) => `/cities?${new URLSearchParams(parameters)}`;

  async function laterPage(): Promise<Parameters> {
    const parameters = random(4) === 0 ? { sort: sort() } : browse(pick(cities, random));
    const { next } = await ask(pathOf({ ...parameters, size: String(20 * (1 + random(5))) }));
    return next ? { ...parameters, after: next } : laterPage();
  }

  const mix: [kind: string, count: number, (city: City) => Parameters | Promise<Parameters>][] = [
    ['search', 450, (city) => ({ q: typed(city), sort: sort() })],
    ['search', 100, (city) => ({ q: typed(city), country: city.country, sort: sort() })],
    ['short search', 10, (city) => ({ q: city.name.slice(0, 2).toLowerCase() })],
    ['facet', 200, () => browse(pick(cities, random))],
    ['later page', 190, laterPage],
    ['front page', 50, () => ({ sort: sort() })],
  ];
  const all: Visit[] = [];
  for (const [kind, count, parametersOf] of mix) {
    for (let made = 0; made < count; made++) {
      const path = pathOf(await parametersOf(pick(plain, random)));
      all.push({ kind, path, answer: await ask(path) });
    }
  }
  return shuffle(all, random);
}
