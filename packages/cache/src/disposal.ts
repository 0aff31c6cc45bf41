/** The type of `Symbol[Name]`, or `never` in a project whose `lib` does not have that symbol. */
type KnownSymbol<Name extends string> = SymbolConstructor extends Record<Name, infer S extends symbol> ? S : never;

/** Can be closed by `using`. */
export type Disposes = Record<KnownSymbol<'dispose'>, () => void>;

/** Can be closed by `await using`. */
export type DisposesAsync = Record<KnownSymbol<'asyncDispose'>, () => Promise<void>>;

// Where the runtime lacks a symbol, compilers look for the registered one of that name.
/** @internal */
export const DISPOSE: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for('Symbol.dispose');
/** @internal */
export const ASYNC_DISPOSE: typeof Symbol.asyncDispose = Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose');
