/** A key and its value, as a cache holds them and a query returns them. */
export interface Entry<K = unknown, V = unknown> {
  readonly key: K;
  readonly value: V;
}
