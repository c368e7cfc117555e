import { clean, cleanHtml, OUTERMOST, type Place } from '../../../domain/static-html/clean.ts';
import type { Content } from '../../../domain/static-html/html.ts';
import type { FakeNode } from '../../../tiddlywiki/types.ts';

function attributesOf({ attributes, _style: style }: FakeNode): FakeNode['attributes'] {
  let css = '';
  for (const name in style)
    css += `${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}:${style[name]};`;
  const isChecked = attributes.checked !== undefined && attributes.checked !== 'false';
  return css === '' && !('checked' in attributes)
    ? attributes
    : { ...attributes, style: css, checked: isChecked ? 'yes' : undefined };
}

/** What TiddlyWiki rendered, as static content. */
export function cleanRendered(parent: FakeNode, place: Place = OUTERMOST): Content[] {
  if (parent.rawHTML !== undefined) return cleanHtml(String(parent.rawHTML), place);
  return parent.children.flatMap((node) =>
    node.tag === undefined
      ? [node.textContent]
      : clean(node.tag, attributesOf(node), (inner) => cleanRendered(node, inner), place),
  );
}
