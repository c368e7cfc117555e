// Turns what TiddlyWiki rendered into static content. Only the elements and attributes listed here get through.
import { parse, parseFragment, type DefaultTreeAdapterTypes } from 'parse5';
import { fromAddress } from '../output-files.ts';
import type { FakeNode } from '../../../tiddlywiki/types.ts';
import { eachTag, hasClass, textOf, type Content, type Tag } from './html.ts';

const words = (text: string): Set<string> => new Set(text.split(/\s+/));

export const BLOCKS = words(`address article aside blockquote caption center dd details div dl dt figcaption figure
  footer h1 h2 h3 h4 h5 h6 header hr li nav ol p pre section summary table tbody td tfoot th thead tr ul`);
const INLINE = words(`a abbr audio b bdi bdo big br cite code col colgroup del dfn em i img ins kbd mark q rp rt ruby s
  samp small source span strike strong sub sup time tt u var video wbr`);
const DRAWING = words(`svg a circle clipPath defs desc ellipse g image line linearGradient marker mask path pattern
  polygon polyline radialGradient rect stop symbol text textPath title tspan use`);
const MATH = words(`math annotation menclose merror mfrac mi mmultiscripts mn mo mover mpadded mphantom mprescripts
  mroot mrow ms mspace msqrt mstyle msub msubsup msup mtable mtd mtext mtr munder munderover semantics`);
/** These go with all that they hold. Any other unknown element leaves its content behind. */
const DROPPED = words('script safe-script style template noscript head title select datalist canvas dialog map');
const ATTRIBUTES = words(`abbr align alt aria-label class colspan controls datetime dir height href id lang loop open
  poster reversed rowspan scope span src start style title type valign value width`);
const DRAWING_ATTRIBUTE = /^(?!on|data-|xmlns|xml:|srcdoc$|tabindex$|draggable$)[a-z][a-z\d-]*$/i;

type Attributes = Tag['attributes'];
type Family = Set<string> | undefined;
interface Place {
  /** Inside `svg` or `math`, the elements allowed there. */
  family: Family;
  isInLink: boolean;
}

function makeTag(name: string, attributes: Attributes, children: Content[]): Tag {
  const holdsBlock = children.some((child) => typeof child !== 'string' && child.isBlock);
  // TiddlyWiki puts blocks inside paragraphs, where a browser would cut the paragraph in two.
  return {
    name: name === 'p' && holdsBlock ? 'div' : name,
    attributes,
    children,
    isBlock: holdsBlock || BLOCKS.has(name),
  };
}

function cleanAttributes(given: Attributes, family: Family): Attributes {
  const kept: Attributes = {};
  for (const [key, value = ''] of Object.entries(given)) {
    const name = key === 'xlink:href' ? 'href' : /^(href|src|poster)$/i.test(key) || !family ? key.toLowerCase() : key;
    if (!(family ? DRAWING_ATTRIBUTE.test(name) : ATTRIBUTES.has(name))) continue;
    // A style could load things from elsewhere, or lay itself over the page.
    if (/^style$/i.test(name) && (value === '' || /url\s*\((?!#)|\\|image-set|position\s*:\s*fixed/i.test(value)))
      continue;
    if (name !== 'class' || value !== '') kept[name] = value;
  }
  return kept;
}

function holdsIcon(content: Content[]): boolean {
  let isFound = false;
  eachTag(content, (tag) => (isFound ||= tag.name === 'svg'));
  return isFound;
}

/** What stands in for an element that needs a script or a user. Undefined for any other. */
function standIn(name: string, given: Attributes, inside: () => Content[], place: Place): Content[] | undefined {
  const source = given.src ?? given.data ?? '';
  switch (name) {
    case 'button': {
      const children = inside();
      const isTag = hasClass({ attributes: given }, 'tc-tag-label');
      if (isTag) return [makeTag('span', { class: 'tag' }, [children.map(textOf).join('').trim()])];
      return holdsIcon(children) ? [] : [makeTag('span', { class: 'button' }, children), ' '];
    }
    case 'input':
      if (given.type !== 'checkbox') return [];
      return [
        makeTag(
          'input',
          { type: 'checkbox', disabled: '', checked: given.checked && '', 'aria-label': given['aria-label'] },
          [],
        ),
      ];
    case 'textarea':
      return [makeTag('pre', {}, [inside().map(textOf).join('')])];
    case 'iframe':
    case 'embed':
    case 'object': {
      const page = /^data:text\/html[^,]*,(.*)/s.exec(source)?.[1];
      if (page !== undefined) return [makeTag('div', {}, fromHtml(parse(fromAddress(page)).childNodes, place))];
      const kind = /^data:\w+\/(\w+)/.exec(source)?.[1]?.toUpperCase();
      const label = given.title ?? kind ?? (/^(?!https?:)\s*\w+:/i.test(source) ? undefined : source);
      return label ? clean('a', { href: source }, () => [label], place) : [];
    }
    default:
      return undefined;
  }
}

function clean(tag: string, given: Attributes, children: (place: Place) => Content[], place: Place): Content[] {
  const name = place.family ? tag : tag.toLowerCase();
  const family = place.family ?? (name === 'svg' ? DRAWING : name === 'math' ? MATH : undefined);
  const inside = (): Content[] => children({ family, isInLink: place.isInLink || name === 'a' });
  if (family) {
    // A browser reads the inside of these as HTML again.
    const isText = name === 'title' || name === 'desc' || name === 'annotation';
    const own = (): Content[] => (isText ? [inside().map(textOf).join('')] : inside());
    return family.has(name) ? [makeTag(name, cleanAttributes(given, family), own())] : [];
  }
  // KaTeX gives a formula twice. Its MathML needs no fonts or styles.
  if (DROPPED.has(name) || (given.hidden ?? 'false') !== 'false' || hasClass({ attributes: given }, 'katex-html'))
    return [];
  const replaced = standIn(name, given, inside, place);
  if (replaced) return replaced;
  if (!(BLOCKS.has(name) || INLINE.has(name)) || (name === 'a' && place.isInLink)) return inside();
  const attributes = cleanAttributes(given, undefined);
  if (name === 'a') attributes.id ??= given.name;
  const content = inside();
  const isEmpty = (name === 'p' || name === 'span') && content.length === 0 && !attributes.id && !attributes.style;
  return isEmpty ? [] : [makeTag(name, attributes, content)];
}

function fromHtml(nodes: DefaultTreeAdapterTypes.ChildNode[], place: Place): Content[] {
  return nodes.flatMap((node) => {
    if (!('tagName' in node)) return 'value' in node ? [node.value] : [];
    const given = Object.fromEntries(node.attrs.map(({ name, value }) => [name, name === 'checked' ? 'yes' : value]));
    return clean(node.tagName, given, (inner) => fromHtml(node.childNodes, inner), place);
  });
}

function attributesOf({ attributes, _style: style }: FakeNode): Attributes {
  let css = '';
  for (const name in style)
    css += `${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}:${style[name]};`;
  const isChecked = attributes.checked !== undefined && attributes.checked !== 'false';
  return css === '' && !('checked' in attributes)
    ? attributes
    : { ...attributes, style: css, checked: isChecked ? 'yes' : undefined };
}

export function cleanRendered(parent: FakeNode, place: Place = { family: undefined, isInLink: false }): Content[] {
  if (parent.rawHTML !== undefined) return fromHtml(parseFragment(String(parent.rawHTML)).childNodes, place);
  return parent.children.flatMap((node) =>
    node.tag === undefined
      ? [node.textContent]
      : clean(node.tag, attributesOf(node), (inner) => cleanRendered(node, inner), place),
  );
}
