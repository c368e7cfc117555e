// The only ways in which Rockpool changes TiddlyWiki. docs/upgrading-tiddlywiki.md lists the patches.

type AnyMethod = (this: unknown, ...args: unknown[]) => unknown;
type Around<Owner, Method> = Method extends (...args: infer Args) => infer Result
  ? (this: Owner, next: (this: unknown, ...args: Args) => Result, ...args: Args) => Result
  : never;

const LIKE_ASSIGNED = { configurable: true, enumerable: true };

/** Puts `value` in the place of TiddlyWiki's, until a plugin replaces or wraps it in turn. Returns the undoing. */
export function replace<O extends object, K extends keyof O>(owner: O, name: K, value: O[K]): () => void {
  const before = Object.getOwnPropertyDescriptor(owner, name);
  Object.defineProperty(owner, name, { ...LIKE_ASSIGNED, writable: true, value });
  return () => void (before ? Object.defineProperty(owner, name, before) : Reflect.deleteProperty(owner, name));
}

/** Replaces something for the length of `run`, and leaves no trace. */
export function replaceDuring<O extends object, K extends keyof O, T>(owner: O, name: K, value: O[K], run: () => T): T {
  const undo = replace(owner, name, value);
  try {
    return run();
  } finally {
    undo();
  }
}

/**
 * Puts `around` around whichever method is installed when it is called. What a plugin assigns, here or on a prototype,
 * goes inside, so both its code and ours run, once each. A method that is missing stays missing.
 */
export function wrap<O extends object, K extends keyof O>(owner: O, name: K, around: Around<O, O[K]>): void {
  // An accessor here is that of an earlier patch.
  const below = Object.getOwnPropertyDescriptor(owner, name);
  let own: unknown = below?.value;
  const installed = (): unknown => below?.get?.() ?? own ?? (Object.getPrototypeOf(owner) as O | null)?.[name];
  const insideOf = new WeakMap<object, AnyMethod>();
  let inner: AnyMethod | undefined, outer: AnyMethod | undefined;
  Object.defineProperty(owner, name, {
    ...LIKE_ASSIGNED,
    get() {
      const next = installed() as AnyMethod | undefined;
      if (!next || next === inner) return next && outer;
      inner = next;
      outer = function (...args) {
        // A plugin that has since wrapped this function calls it from within the patch, which must not run again.
        return installed() === next ? (around as AnyMethod).call(this, next, ...args) : next.apply(this, args);
      };
      insideOf.set(outer, next);
      return outer;
    },
    set(this: O, value: O[K]) {
      // A plugin that puts back what it found must not add a layer each time.
      const method = insideOf.get(value as object) ?? value;
      if (this !== owner) replace(this, name, value);
      else if (below?.set) below.set.call(owner, method);
      else own = method;
    },
  });
}
