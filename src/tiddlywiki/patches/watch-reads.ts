import type { Tiddler } from '../types.ts';
import type { StartedTiddlyWiki } from '../../threads/transfer/started-tiddlywiki.ts';

type Method<Self> = (this: Self, ...args: unknown[]) => unknown;

interface ViewWidget {
  computeAttributes(): void;
  getAttribute(name: string, fallback?: string): string | undefined;
  getVariable(name: string): string | undefined;
}

/** The ways in which widgets and macros get at a note's text, each with the title as first argument. */
const TEXT_READERS = ['parseTiddler', 'getTiddlerText', 'isImageTiddler', 'getTiddlerDataCached', 'getTiddlerData'];
/** These filter operators give out what they read. The others only compare it. */
const REVEALING = new Set(['get', 'getindex', 'indexes', 'lookup']);

function before<Self>(owner: object, name: string, listen: Method<Self>): void {
  const original = Reflect.get(owner, name) as Method<Self>;
  const watched: Method<Self> = function (...args) {
    listen.apply(this, args);
    return original.apply(this, args);
  };
  Reflect.set(owner, name, watched);
}

/** Tells `onRead` of each field that is taken from a note while rendering. */
export function watchReads($tw: StartedTiddlyWiki, onRead: (title: string, field: string) => void): void {
  let isComparing = false;
  const read = (title: unknown, field?: unknown): void => {
    if (!isComparing && typeof title === 'string') onRead(title, typeof field === 'string' && field ? field : 'text');
  };
  const operators = $tw.wiki.getFilterOperators();
  for (const [name, operator] of Object.entries(operators)) {
    const compares = !REVEALING.has(name);
    operators[name] = (source, step, options) => {
      const outer = isComparing;
      isComparing = compares;
      try {
        return operator(source, step, options);
      } finally {
        isComparing = outer;
      }
    };
  }

  for (const name of TEXT_READERS) before($tw.wiki, name, (title) => read(title));
  before($tw.wiki, 'parseTextReference', read);
  const tiddlers = $tw.Tiddler.prototype as object;
  before<Tiddler>(tiddlers, 'getFieldString', function (field) {
    read(this.fields.title, field);
  });
  const { view } = $tw.modules.execute('$:/core/modules/widgets/view.js') as { view: { prototype: object } };
  before<ViewWidget>(view.prototype, 'render', function () {
    this.computeAttributes();
    read(this.getAttribute('tiddler', this.getVariable('currentTiddler')), this.getAttribute('field'));
  });
}
