import type { Section } from '../suites/suite.js';

/** The parts of the report, in order, and what a reader needs to know about each. */
export const SECTIONS: Record<Section, { heading: string; about: string }> = {
  endpoint: {
    heading: 'A service, against Postgres',
    about: `[The example service](../docs/examples/service) answers from a mirror of a Postgres table, and then the same
      endpoint is answered by Postgres itself. Sixteen clients on loopback keep it busy, while 100 writes a second go on.`,
  },
  requests: {
    heading: 'What a service asks',
    about: `The cities under UUID keys, with a Date and a tenant added. trl-cache has indexes on \`country\`,
      \`featureCode\` and \`adminCode\`, ordered ones on \`population\`, the Date, \`country, latitude\` and
      \`country, adminCode, population\`, and a text index on \`name\`. SQLite has an index made for each request.`,
  },
  peers: {
    heading: 'Queries, writes and loading',
    about: `The cities under integer keys, with indexes on \`country\` and \`featureCode\` and ordered ones on
      \`population\` and \`name\`. Two queries appear twice: with those four indexes for everyone, and with SQLite also
      allowed a composite index. An array has no index to build or maintain, so it sits out those rows.`,
  },
  flat: { heading: 'Flat rows', about: 'The same keys and four indexes, on rows with nothing nested.' },
  indexes: { heading: 'What an index holds', about: 'Each is added to the cities under UUID keys.' },
  writes: {
    heading: 'Writes',
    about: `String keys and three indexes, but for the rows against lru-cache, which have none. Each listener and view
      has an equality on the tenant.`,
  },
  scale: {
    heading: 'Scale',
    about: 'trl-cache has an index on the origin, and ordered ones on the delay and the distance, which take turns.',
  },
  features: { heading: 'Keys, pages, views and text', about: 'The cities, with no index unless the row names one.' },
  endurance: {
    heading: 'Long runs',
    about: `A cache takes a million inserts, removals and replacements at constant size, and is compared with one
      freshly loaded with the rows that it ends up holding. The event-loop delay is the gap between the ticks of a 1 ms
      timer while an unindexed query sorts a million entries; the array filters and sorts in one go.`,
  },
  harder: {
    heading: 'Harder cases',
    about: `These catch an engine that is fast only in the common case. The 24 other caches differ in field names, kinds
      of keys and values, indexes and options, and each has answered filters of many shapes. The rows that follow those
      use cities with three more fields: a size class, a flag and an array of tags.`,
  },
  sweep: {
    heading: 'No index makes a query slower',
    about: `Every kind of filter, over fields of few and of mostly distinct values, with each kind of index and with
      none. The target allows for the noise between two processes.`,
  },
};
