// The lint rules that keep every change to TiddlyWiki in src/tiddlywiki/patches/.
const message = 'A change to TiddlyWiki belongs in src/tiddlywiki/patches/. See docs/upgrading-tiddlywiki.md.';
const OWNERS = /^(\$?tw|wiki|utils|prototype|operators|parsers|modules|types|rootWidget)$/;
/** A selector for a node whose part at `path` is one of TiddlyWiki's objects, by the names that they go by. */
const owned = (path) => `:matches([${path}.name=${OWNERS}], [${path}.property.name=${OWNERS}])`;
const call = (owner, names) => `CallExpression[callee.object.name=${owner}][callee.property.name=/^(${names})$/]`;

const selectors = [
  // A function is put on anything but the page's own objects.
  'AssignmentExpression[left.object][right.type=/Function|Class/]:not([left.object.type=ThisExpression], [left.object.name=/^(window|console)$/])',
  // These two are state that TiddlyWiki expects its host and its plugins to set.
  `AssignmentExpression${owned('left.object')}:not([left.property.name=/^(crypto|locationHash)$/])`,
  `UnaryExpression[operator=delete]${owned('argument.object')}`,
  `${call('Object', 'assign')}:matches(${owned('arguments.0')}, [arguments.0.callee.property.name=getPrototypeOf])`,
  call('Object', 'defineProperty|defineProperties|setPrototypeOf'),
  call('Reflect', 'set|defineProperty|deleteProperty|setPrototypeOf'),
];

/** @type {import('eslint').Linter.RulesRecord} */
export const NO_PATCHES = {
  'no-restricted-syntax': ['error', ...selectors.map((selector) => ({ selector, message }))],
  'no-restricted-imports': ['error', { patterns: [{ regex: '/patch\\.ts$', message }] }],
};
