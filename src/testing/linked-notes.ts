import fc from 'fast-check';
import type { Fields } from '../domain/fields.ts';

/** Some that differ in case alone, whole numbers, which objects list first, a system note and a shadow. */
export const LINKED_TITLES = ['a', 'A', 'B', '_c', 'é', 'f', '10', '9', '__proto__', '$:/x', 'GettingStarted'];

const title = fc.constantFrom(...LINKED_TITLES);
const mention = fc.oneof(
  title.map((name) => `[[${name}]]`),
  title.map((name) => `<$link to="${name}"/>`),
  title.map((name) => `{{${name}}}`),
  fc.constant('{{!!caption}}'),
);
const note = fc.record(
  {
    title,
    text: fc.array(mention, { maxLength: 4 }).map((all) => all.join(' ')),
    type: fc.constantFrom('text/vnd.tiddlywiki', 'text/vnd.tiddlywiki', 'image/png'),
  },
  { requiredKeys: ['title', 'text'] },
) as fc.Arbitrary<Fields>;

/** A new version of a note, or the title of one to delete. */
export const linkEdit = fc.oneof(note, note, title);

/** A plugin's rule by which `%2` is a link to `Ticket 2`. */
export const TICKET_RULE = {
  title: '$:/ticket.js',
  type: 'application/javascript',
  'module-type': 'wikirule',
  text: `exports.name = 'ticket';
exports.types = { inline: true };
exports.init = function (parser) { this.parser = parser; this.matchRegExp = /%(\\d+)/g; };
exports.parse = function () {
  this.parser.pos = this.matchRegExp.lastIndex;
  return [{ type: 'link', attributes: { to: { type: 'string', value: 'Ticket ' + this.match[1] } } }];
};`,
};
