import type { Scheme } from '../../domain/colours.ts';
import { STORY_VERSION, type CopiedNode, type StoryCopy } from './story-copy.ts';

export const RIVER = '.tc-story-river';
/** In characters. Drawing the copy delays the wiki, so it has only the top of the page. */
const ROOM = { story: 150_000, around: 60_000 };
/** No further note is copied after this many heights of the window. */
const SCREENS = 1.5;
const ELEMENT_COST = 100;
/** Embedded fonts and backgrounds. */
const LONG_ADDRESS = /url\(\s*["']?data:[^)]{20000}[^)]*\)/g;
const LEFT_OUT =
  'script, style, template, .tc-popup, .tc-modal-wrapper, .tc-notification, .tc-alerts, #rockpool-notice';

interface Room {
  left: number;
}

/** What has no address, or is not to be loaded, leaves a gap of its size. */
function sizeOf(element: Element): string {
  const { width, height } = element.getBoundingClientRect();
  return `${element.getAttribute('style') ?? ''};width:${width}px;height:${height}px`;
}

function copyElement(element: Element, room: Room, copyChildren: () => CopiedNode[]): CopiedNode {
  const attributes: Record<string, string> = {};
  room.left -= ELEMENT_COST;
  for (const { name, value } of element.attributes) {
    // Without its shape or its picture, the element still takes its place.
    if (value.length > Math.max(room.left, ELEMENT_COST * 10)) continue;
    attributes[name] = value;
    room.left -= value.length;
  }
  if (element.matches('img, iframe, video, audio, canvas, embed, object')) attributes.style = sizeOf(element);
  if (element instanceof HTMLInputElement) attributes.value = element.type === 'password' ? '' : element.value;
  const editor = element.matches('iframe.tc-edit-texteditor') ? (element as HTMLIFrameElement).contentDocument : null;
  const draft = editor?.querySelector('textarea') ?? (element instanceof HTMLTextAreaElement ? element : null);
  // An empty editor would look like a lost draft.
  if (draft) return ['textarea', attributes, [copyText(draft.value, room)]];
  return [element.localName, attributes, element.hasAttribute('hidden') ? [] : copyChildren()];
}

function copyText(text: string, room: Room): string {
  const part = text.slice(0, Math.max(room.left, 0));
  room.left -= part.length;
  return part;
}

/** The river's note of this title, if it is open. */
export const frameOf = (river: Element, title: string): Element | undefined =>
  [...river.children].find((frame) => frame.getAttribute('data-tiddler-title') === title);

function* partsOf(river: Element, titles: string[]): Generator<Element> {
  yield* river.querySelectorAll(':scope > .story-backdrop');
  let height = 0;
  for (const title of titles) {
    const frame = frameOf(river, title);
    if (frame) yield frame;
    height += frame?.clientHeight ?? 0;
    if (height > SCREENS * window.innerHeight) return;
  }
}

/** Copies the top of the page, with only these notes in its story. */
export function copyStory(titles: string[], scheme: Scheme): StoryCopy {
  const river = document.querySelector(RIVER);
  const copyAll = (nodes: Iterable<Node>, room: Room): CopiedNode[] => {
    const copies: CopiedNode[] = [];
    for (const node of nodes) {
      if (node instanceof Text && room.left > 0) copies.push(copyText(node.data, room));
      if (!(node instanceof Element) || (room.left <= 0 && !node.contains(river)) || node.matches(LEFT_OUT)) continue;
      const copyChildren = (): CopiedNode[] =>
        node === river ? copyAll(partsOf(river, titles), { left: ROOM.story }) : copyAll(node.childNodes, room);
      copies.push(copyElement(node, room, copyChildren));
    }
    return copies;
  };
  return {
    version: STORY_VERSION,
    scheme,
    styles: [...document.querySelectorAll('style')].map((style) => style.textContent.replace(LONG_ADDRESS, 'none')),
    classes: document.body.className,
    nodes: copyAll(document.body.childNodes, { left: river ? ROOM.around : ROOM.story }),
  };
}
