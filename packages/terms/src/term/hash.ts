/** Differs from run to run, so that no text can be prepared whose terms all collide. */
const SEED = (Math.random() * 2 ** 30) | 0;

/** A hash with one more number in it. It keeps to 30 bits, which the engine stores without boxing. */
export function mix(hash: number, value: number): number {
  const product = Math.imul(hash ^ value, 0x5bd1e995) + hash;
  return (product ^ (product >>> 15)) & 0x3fffffff;
}

/** The hash of a term without its children. */
export function hashOutline(kind: string, functor: string, members: readonly string[] | undefined): number {
  const hash = mixText(mix(SEED, kind.charCodeAt(0)), functor);
  return members ? members.reduce(mixText, mix(hash, members.length)) : hash;
}

function mixText(hash: number, text: string): number {
  for (let i = 0; i < text.length; i++) hash = mix(hash, text.charCodeAt(i));
  return mix(hash, text.length);
}
