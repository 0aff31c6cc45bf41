const identities = new WeakMap<object, number>();
let issued = 0;

/** A number that belongs to this object or function alone, for as long as it lives. */
export function identityOf(target: object): number {
  let identity = identities.get(target);
  if (identity === undefined) identities.set(target, (identity = ++issued));
  return identity;
}
