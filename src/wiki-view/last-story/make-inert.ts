// A copy is drawn before anything has been checked, so nothing in it may run, load or take input.
import type { CopiedNode } from './story-copy.ts';

const HTML = 'http://www.w3.org/1999/xhtml';
const NAMESPACES = new Map([
  ['svg', 'http://www.w3.org/2000/svg'],
  ['math', 'http://www.w3.org/1998/Math/MathML'],
]);

const namesIn = (text: string): Set<string> => new Set(text.split(/\s+/));

const CONTROLS = namesIn('button input select textarea');
/** Any other becomes a plain box. */
const ELEMENTS = namesIn(`a abbr address article aside b bdi bdo big blockquote br caption center cite code col colgroup
  dd del details dfn div dl dt em fieldset figcaption figure font footer form h1 h2 h3 h4 h5 h6 header hr i img ins kbd
  label legend li main mark nav ol optgroup option p pre progress q rp rt ruby s samp section small span strike strong sub
  summary sup table tbody td tfoot th thead time tr tt u ul var wbr
  svg circle clipPath defs ellipse foreignObject g line linearGradient marker mask path polygon polyline radialGradient
  rect stop text tspan
  math annotation mfrac mi mn mo mover mroot mrow mspace msqrt mstyle msub msubsup msup mtable mtd mtext mtr munder
  munderover semantics`).union(CONTROLS);
/** None of these holds an address or a script. */
const PLAIN = namesIn(`align alt checked class cols colspan dir disabled height hidden id lang max open placeholder role
  rows rowspan selected size start type valign value width
  cx cy d dx dy offset points preserveAspectRatio r rx ry viewBox x x1 x2 y y1 y2`);
const STYLING = /^(style|color|opacity|transform|text-anchor|(fill|stroke|clip|stop|font)(-[a-z]+)?)$/;
/** A picture in the note itself, or an attachment. */
const OWN_PICTURE = /^(data:image\/|(\.\/)?files\/)/;

/** Spells letters plainly, so that no escape can hide a function's name. */
const withoutEscapes = (css: string): string =>
  css.replace(/\\(?:([\da-f]{1,6})(?:\r\n|[ \t\n\r\f])?|([^]))/gi, (whole, hex?: string, other?: string) => {
    const character = other ?? String.fromCodePoint(Math.min(parseInt(hex ?? '', 16), 0xffff));
    if (/^[a-z-]$/i.test(character)) return character;
    // In full, or the next letter could become one of its digits.
    return hex === undefined ? whole : `\\${hex.padStart(6, '0')} `;
  });

/** The same styles, in which what would be fetched is an unknown function. */
export const withoutLoads = (css: string): string =>
  withoutEscapes(css).replace(/(?:url|src)\((?! *["']?(?:data:|#))|(?:image|image-set)\(/gi, 'unloaded(');

function allowedValue(element: string, name: string, value: string): string | undefined {
  if (PLAIN.has(name) || /^(data|aria)-[a-z-]+$/.test(name)) return value;
  if (STYLING.test(name)) return withoutLoads(value);
  return element === 'img' && name === 'src' && OWN_PICTURE.test(value) ? value : undefined;
}

/** Throws if the copy is damaged. */
export function makeInert(node: CopiedNode, around = HTML): Node {
  if (typeof node === 'string') return new Text(node);
  const [given, attributes, children] = node;
  const name = ELEMENTS.has(given) ? given : around === HTML ? 'div' : 'g';
  const namespace = NAMESPACES.get(name) ?? around;
  const element = document.createElementNS(namespace, name);
  for (const [attribute, value] of Object.entries(attributes)) {
    const allowed = allowedValue(name, attribute, value);
    if (allowed !== undefined) element.setAttribute(attribute, allowed);
  }
  if (CONTROLS.has(name)) element.setAttribute('inert', '');
  for (const child of children) element.append(makeInert(child, name === 'foreignObject' ? HTML : namespace));
  return element;
}
