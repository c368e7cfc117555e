import { coreWidget } from '../../tiddlywiki/core-modules.ts';
import { ancestorsOf, tw, type Widget } from '../../tiddlywiki/plugin-runtime.ts';
import { setTask, type TaskNode } from './tasks.ts';

const READ_ONLY = '$:/status/IsReadOnly';

interface Transclusion extends Widget {
  transcludeTitle?: string;
  transcludeField?: string;
  transcludeIndex?: string;
  transcludeVariable?: string;
  transcludeSubTiddler?: string;
}

function storedText({ wiki, transcludeTitle = '', transcludeField, transcludeIndex }: Transclusion): unknown {
  return transcludeIndex && !transcludeField
    ? wiki.extractTiddlerDataItem(transcludeTitle, transcludeIndex)
    : wiki.getTiddler(transcludeTitle)?.fields[transcludeField || 'text'];
}

/** A tick renders the note afresh, and the box that takes this one's place takes its focus. */
let focused: { holder: Widget; line: number } | undefined;

class TaskWidget extends coreWidget<Widget>(tw, 'widget') {
  get #source(): string | undefined {
    return (this.parseTreeNode as TaskNode).markdownSource;
  }

  get #line(): number {
    return Number(this.getAttribute('line'));
  }

  /** The transclusion of the very text that this task was read from. A task that a macro made has none. */
  #holder(): Transclusion | undefined {
    for (const widget of ancestorsOf(this) as Iterable<Transclusion>) {
      const showsNote = widget.transcludeTitle && !widget.transcludeVariable && !widget.transcludeSubTiddler;
      if (showsNote && this.#source !== undefined && storedText(widget) === this.#source) return widget;
    }
    return undefined;
  }

  override render(parent: Element, before: Node | null): void {
    this.parentDomNode = parent;
    this.computeAttributes();
    const isLive = !this.document.isTiddlyWikiFakeDom && this.wiki.getTiddlerText(READ_ONLY) !== 'yes';
    const holder = isLive ? this.#holder() : undefined;
    const box = this.document.createElement('input');
    box.setAttribute('type', 'checkbox');
    box.setAttribute('class', 'rp-task-box');
    box.setAttribute('aria-label', this.getAttribute('label') || '…');
    if (this.getAttribute('done') === 'yes') box.setAttribute('checked', '');
    if (holder) box.addEventListener('change', () => this.#save(box));
    else box.setAttribute('disabled', '');
    parent.insertBefore(box, before);
    this.domNodes.push(box);
    if (holder && focused?.holder === holder && focused.line === this.#line) {
      focused = undefined;
      box.focus({ preventScroll: true });
    }
  }

  #save(box: HTMLInputElement): void {
    const holder = this.#holder();
    // The note has changed since it was rendered, so the line may now be another.
    if (!holder?.transcludeTitle || this.#source === undefined) return void (box.checked = !box.checked);
    const { transcludeTitle: title, transcludeField: field, transcludeIndex: index } = holder;
    focused = this.document.activeElement === box ? { holder, line: this.#line } : undefined;
    // A plain Markdown file has no date, and would need front matter to hold one.
    const suppressTimestamp = this.wiki.getTiddler(title)?.fields.modified === undefined;
    const text = setTask(this.#source, this.#line, box.checked);
    this.wiki.setText(title, field || 'text', field ? undefined : index, text, { suppressTimestamp });
  }

  override refresh(changes: Parameters<Widget['refresh']>[0]): boolean {
    if (changes[READ_ONLY]) this.refreshSelf();
    return READ_ONLY in changes;
  }
}

export { TaskWidget as 'markdown-task' };
