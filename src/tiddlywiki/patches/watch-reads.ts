import { coreWidget } from '../core-modules.ts';
import type { Tiddler, TiddlyWiki } from '../types.ts';
import { wrap } from './patch.ts';

type Listener<Self> = (this: Self, ...args: unknown[]) => unknown;

interface ViewWidget {
  computeAttributes(): void;
  getAttribute(name: string, fallback?: string): string | undefined;
  getVariable(name: string): string | undefined;
}

/** The ways in which widgets and macros get at a note's text, each with the title as first argument. */
const TEXT_READERS = ['parseTiddler', 'getTiddlerText', 'isImageTiddler', 'getTiddlerDataCached', 'getTiddlerData'];
/** These filter operators give out what they read. The others only compare it. */
const REVEALING = new Set(['get', 'getindex', 'indexes', 'lookup']);

function before<Self>(owner: object, name: string, listen: Listener<Self>): void {
  wrap(owner as Record<string, Listener<unknown>>, name, function (next, ...args) {
    listen.apply(this as Self, args);
    return next.apply(this, args);
  });
}

/** Tells `onRead` of each field that is taken from a note while rendering, and whether that is a text to be rendered whole. */
export function watchReads($tw: TiddlyWiki, onRead: (title: string, field: string, isWhole: boolean) => void): void {
  let isComparing = false;
  const read = (note: unknown, field?: unknown, isWhole = false): void => {
    const title = note instanceof $tw.Tiddler ? note.fields.title : note;
    if (!isComparing && typeof title === 'string')
      onRead(title, typeof field === 'string' && field ? field : 'text', isWhole);
  };
  const operators = $tw.wiki.getFilterOperators();
  for (const name of Object.keys(operators)) {
    const compares = !REVEALING.has(name);
    wrap(operators, name, (next, ...args) => {
      const outer = isComparing;
      isComparing = compares;
      try {
        return next(...args);
      } finally {
        isComparing = outer;
      }
    });
  }

  for (const name of TEXT_READERS) before($tw.wiki, name, (title) => read(title, 'text', name === 'parseTiddler'));
  before($tw.wiki, 'parseTextReference', (title, field) => read(title, field));
  const tiddlers = $tw.Tiddler.prototype as object;
  before<Tiddler>(tiddlers, 'getFieldString', function (field) {
    read(this.fields.title, field);
  });
  before<ViewWidget>(coreWidget<object>($tw, 'view').prototype, 'render', function () {
    this.computeAttributes();
    read(this.getAttribute('tiddler', this.getVariable('currentTiddler')), this.getAttribute('field'));
  });
}
