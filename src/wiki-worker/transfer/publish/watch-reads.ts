import type { StartedTiddlyWiki } from '../started-tiddlywiki.ts';

type Method = (this: { fields?: { title: string } }, ...args: unknown[]) => unknown;

/** The ways in which widgets, filters and macros get at a note's content, each with the title as first argument. */
const BY_TITLE = [
  'parseTextReference',
  'getTiddlerText',
  'isImageTiddler',
  'getTiddlerAsJson',
  'getTiddlerDataCached',
  'getTiddlerData',
];

/** Tells `onRead` of each note whose text or fields are taken while rendering. Merely listing a title is not a read. */
export function watchReads($tw: StartedTiddlyWiki, onRead: (title: string) => void): void {
  const watch = (
    owner: object,
    name: string,
    titleOf: (self: ThisParameterType<Method>, first: unknown) => unknown,
  ): void => {
    const original = Reflect.get(owner, name) as Method;
    const watched: Method = function (...args) {
      const title = titleOf(this, args[0]);
      if (typeof title === 'string') onRead(title);
      return original.apply(this, args);
    };
    Reflect.set(owner, name, watched);
  };
  for (const name of BY_TITLE) watch($tw.wiki, name, (_wiki, title) => title);
  watch($tw.wiki, 'getTextReference', (_wiki, reference) => String(reference).split(/!!|##/)[0]?.trim());
  const tiddlers = $tw.Tiddler.prototype as object;
  watch(tiddlers, 'getFieldString', ({ fields }, name) => name === 'text' && fields?.title);
  watch(tiddlers, 'getFieldStrings', ({ fields }) => fields?.title);
  // The `get` operator and the view widget are what show a single field. Other operators only compare them.
  const operators = ($tw.wiki as unknown as { getFilterOperators(): { get: Method } }).getFilterOperators();
  const { get } = operators;
  operators.get = function (source, operator, ...rest) {
    type Visit = (tiddler: { fields: object } | undefined, title: string) => void;
    const { operand } = operator as { operand: string };
    const watchedSource = (visit: Visit): void =>
      (source as (visit: Visit) => void)((tiddler, title) => {
        if (tiddler && operand !== 'title' && operand in tiddler.fields) onRead(title);
        visit(tiddler, title);
      });
    return get.call(this, watchedSource, operator, ...rest);
  };
  const { view } = $tw.modules.execute('$:/core/modules/widgets/view.js') as { view: { prototype: object } };
  watch(view.prototype, 'render', (widget) => {
    const own = widget as {
      computeAttributes(): void;
      getAttribute(name: string): unknown;
      getVariable(name: string): unknown;
    };
    own.computeAttributes();
    return own.getAttribute('field') !== 'title' && (own.getAttribute('tiddler') ?? own.getVariable('currentTiddler'));
  });
}
