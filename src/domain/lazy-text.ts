// Notes whose text stays on disk until it is read. To their readers they are like any other.

export interface TextSource {
  text(): string;
}

/** A constructor that gives back its argument lets a subclass put a private field, which nothing lists, on any object. */
const Given = function (object: object) {
  return object;
} as unknown as new (object: object) => object;

class Lazy extends Given {
  readonly #source: TextSource;

  constructor(fields: object, source: TextSource) {
    super(fields);
    this.#source = source;
  }

  static sourceOf(fields: object): TextSource | undefined {
    return #source in fields ? fields.#source : undefined;
  }
}

/** All share one getter, so that the engine can give them one shape. */
const TEXT: PropertyDescriptor = {
  enumerable: true,
  get(this: object) {
    return Lazy.sourceOf(this)?.text();
  },
};

/** Where a note's text is read from. A copy that is made by spreading the note holds the text itself. */
export const textSourceOf = (fields: object): TextSource | undefined => Lazy.sourceOf(fields);

/** A plain object with these fields, in this order, whose `text` is read from `source` each time. */
export function withLazyText<Made extends object>(
  names: string[],
  valueOf: (name: string) => unknown,
  source: TextSource,
): Made {
  const fields = new Lazy({}, source) as unknown as Record<string, unknown>;
  for (const name of names) {
    if (name === 'text') Object.defineProperty(fields, name, TEXT);
    else if (name === '__proto__') Object.defineProperty(fields, name, { value: valueOf(name), enumerable: true });
    else fields[name] = valueOf(name);
  }
  return fields as Made;
}
