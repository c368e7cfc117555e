import { makeConflictCopy } from '../../domain/conflict-copy.ts';
import { isSystemTitle } from '../../domain/fields.ts';
import { mergeNotes } from '../../domain/merge-notes.ts';
import { charactersLost, spliceBetween } from '../../domain/text-change.ts';
import { watchEditors } from '../../tiddlywiki/patches/editing.ts';
import { aroundWrites } from '../../tiddlywiki/patches/own-sync.ts';
import type { EditWidget, Tiddler, TiddlyWiki } from '../../tiddlywiki/types.ts';
import { asShown, isTextBox, showInEditor, showInTextBox, textOf } from './editors.ts';

type Write = (tiddler: Tiddler) => void;

/** An editor that may still hold an older text of a note. */
interface Lag {
  element: Element;
  text: string;
}

const NOT_FOR_TYPING = 'body, a, button, select, summary, [type=checkbox], [type=radio]';

const distance = (a: string, b: string): number => charactersLost(a, b) + charactersLost(b, a);
const contentOf = (element: Element): string => (isTextBox(element) ? element.value : element.textContent);
/** A rich editor shows no markup, so it is enough that the words which the note has gained are in it. */
function hasCaughtUp({ element, text: older }: Lag, text: string): boolean {
  const { start, newEnd } = spliceBetween(older, text);
  const gained = text.slice(start, newEnd).trim();
  const content = contentOf(element);
  return content === text || (gained.includes(' ') && !older.includes(gained) && content.includes(gained));
}

const holds = ({ domNodes = [] }: EditWidget, element: Element): boolean =>
  domNodes.some((node) => node.contains(element));

/**
 * TiddlyWiki leaves the editor that has the keyboard alone when its note changes, and the next key writes the old text
 * back. So an editor is made to show the change. If it cannot be, or Rockpool does not know it, what it writes counts
 * as an edit of the text that it last had, and is merged with the note.
 */
export class OpenEditors {
  readonly #tw: TiddlyWiki;
  readonly #editors = new Set<EditWidget>();
  readonly #lags = new Map<string, Lag>();
  /** Editors write back what they are shown. */
  #isShowing = false;

  /** `isReceiving` tells notes that arrive from the store from those that this view writes. */
  constructor($tw: TiddlyWiki, isReceiving: () => boolean) {
    this.#tw = $tw;
    watchEditors($tw, (editor) => this.#editors.add(editor));
    aroundWrites($tw, (tiddler, write) => {
      const old = $tw.wiki.getTiddler(tiddler.fields.title);
      if (!old || this.#isShowing) write(tiddler);
      else if (isReceiving()) this.#receive(old, tiddler, write);
      else this.#edit(old, tiddler, write);
    });
    $tw.wiki.addEventListener('change', (changes) => {
      for (const [title, { element }] of this.#lags)
        if (changes[title]?.deleted || !element.isConnected) this.#lags.delete(title);
    });
    $tw.hooks.addHook('th-page-refreshed', () => {
      for (const [title, lag] of this.#lags)
        if (hasCaughtUp(lag, textOf($tw.wiki.getTiddler(title)))) this.#lags.delete(title);
    });
  }

  #editorsOf(title: string): EditWidget[] {
    for (const editor of this.#editors)
      if (!editor.domNodes?.some((node) => node.isConnected && node.ownerDocument.defaultView))
        this.#editors.delete(editor);
    // One that is being drawn has no engine yet.
    return [...this.#editors].filter((editor) => editor.editTitle === title && 'engine' in editor);
  }

  /** What has the keyboard in the page or in a note's own window, if it takes text and is no editor that is known. */
  #stranger(): Element | undefined {
    const pages = [this.#tw.pageContainer, ...Object.values(this.#tw.windows ?? {}).map((own) => own.document.body)];
    return pages
      .flatMap((page) => page?.ownerDocument.activeElement ?? [])
      .find(
        (element) => !element.matches(NOT_FOR_TYPING) && !this.#editors.values().some((one) => holds(one, element)),
      );
  }

  #receive(old: Tiddler, tiddler: Tiddler, write: Write): void {
    const { title } = tiddler.fields;
    const editors = this.#editorsOf(title).map((editor) => ({ editor, was: editor.getEditInfo().value }));
    write(tiddler);
    const behind = editors.filter(
      ({ editor, was }) => was !== editor.getEditInfo().value && !this.#update(editor, was),
    );
    if (textOf(old) === textOf(tiddler)) return;
    const element = behind[0]?.editor.domNodes?.at(-1) ?? this.#stranger();
    if (element) this.#catchUp(title, this.#lags.get(title) ?? { element, text: textOf(old) });
  }

  #edit(old: Tiddler, tiddler: Tiddler, write: Write): void {
    const { title } = tiddler.fields;
    const [theirs, mine, lag] = [textOf(old), textOf(tiddler), this.#lags.get(title)];
    if (mine === theirs) return write(tiddler);
    this.#lags.delete(title);
    const isDraft = 'draft.of' in tiddler.fields;
    const editors = this.#editorsOf(title).filter(({ editField, editIndex }) => editField === 'text' && !editIndex);
    const author = editors.find(({ engine }) => engine.getText?.() === mine);
    // A button may well set a note back to what it was.
    const mayBeStale = lag?.element.isConnected && (author ? holds(author, lag.element) : isDraft || mine !== lag.text);
    if (lag && mayBeStale && distance(lag.text, mine) <= distance(theirs, mine)) {
      write(new this.#tw.Tiddler(tiddler, { text: this.#merge(old, lag.text, mine) }));
      this.#lags.set(title, { ...lag, text: mine });
      // Not in the middle of the editor's own update.
      queueMicrotask(() => this.#showMerged(title));
      return;
    }
    write(tiddler);
    // A note can have a focused editor in the page and another in a window of its own. Search boxes are left to stock.
    if (isDraft || !isSystemTitle(title))
      for (const editor of editors) if (editor.engine.getText?.() === theirs) this.#update(editor, theirs);
  }

  /** Gives `mine`, an edit of the text `base`, with what `note` has gained since. A clash is kept as a conflict copy. */
  #merge(note: Tiddler, base: string, mine: string): string {
    const { wiki } = this.#tw;
    const theirs = { ...note.getFieldStrings(), text: textOf(note) };
    const { merged, conflicting } = mergeNotes({ ...theirs, text: base }, { ...theirs, text: mine }, theirs);
    if (conflicting) wiki.addTiddler(makeConflictCopy(conflicting, theirs.title, (title) => wiki.tiddlerExists(title)));
    return merged?.text ?? mine;
  }

  /** Shows an editor its note, which held `was`. An editor that writes with a delay may hold newer typing than that. */
  #update(editor: EditWidget, was: string): boolean {
    const [note, typed] = [this.#tw.wiki.getTiddler(editor.editTitle), editor.engine.getText?.()];
    const isText = editor.editField === 'text' && !editor.editIndex;
    const lag = this.#lags.get(editor.editTitle);
    const isLagging = lag && holds(editor, lag.element);
    const base = isLagging ? lag.text : asShown(was);
    const isAhead = isText && note && typed !== undefined && typed !== base;
    const text = isAhead ? this.#merge(note, base, typed) : asShown(editor.getEditInfo().value);
    this.#isShowing = true;
    const isShown = showInEditor(editor, text);
    this.#isShowing = false;
    if (isShown && isLagging) this.#lags.delete(editor.editTitle);
    return isShown;
  }

  #showMerged(title: string): void {
    const lag = this.#lags.get(title);
    if (!lag) return;
    const editor = this.#editorsOf(title).find((one) => holds(one, lag.element));
    if (!editor || !this.#update(editor, lag.text)) this.#catchUp(title, lag);
  }

  /** A plain text box can be given the note's text, whoever made it. Anything else is remembered as lagging. */
  #catchUp(title: string, lag: Lag): void {
    const { element } = lag;
    const text = textOf(this.#tw.wiki.getTiddler(title));
    // An empty box may be for anything.
    const isItsBox = isTextBox(element) && element.value === lag.text && lag.text !== '';
    if (isItsBox) showInTextBox(element, text);
    if (isItsBox || lag.text === text) this.#lags.delete(title);
    else this.#lags.set(title, lag);
  }
}
