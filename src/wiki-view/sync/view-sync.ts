import type { Unsaved } from '../../contracts/notes.ts';
import type { ErrorData } from '../../domain/errors.ts';
import type { TiddlyWiki } from '../../tiddlywiki/types.ts';
import { WikiMirror } from '../../tiddlywiki/wiki-mirror.ts';
import { DraftBases } from './draft-bases.ts';
import type { FetchedWiki, WikiRemote } from './fetch-wiki.ts';
import { followStore } from './follow-store.ts';
import { Inbox } from './inbox.ts';
import { OpenEditors } from './open-editors.ts';
import { Outbox } from './outbox.ts';
import { ViewState } from './view-state.ts';

export interface SyncOptions {
  onRefused(error: ErrorData): void;
  /** The edits that are on no disk, because the store fails over them. */
  onFailures(unsaved: Unsaved[]): void;
  /** Whether the view's story and layout are those that the wiki will next open with. */
  remembersState: boolean;
}

/** The view's sync adaptor: it stands where TiddlyWiki's syncer would, and talks to the wiki's worker. */
export class ViewSync {
  readonly mirror: WikiMirror;
  readonly #tw: TiddlyWiki;
  readonly #wiki: WikiRemote;
  readonly #boot: FetchedWiki;
  readonly #options: SyncOptions;
  readonly #inbox: Inbox;
  readonly #state: ViewState | undefined;
  #outbox: Outbox | undefined;

  constructor($tw: TiddlyWiki, wiki: WikiRemote, boot: FetchedWiki, options: SyncOptions) {
    this.#tw = $tw;
    this.#wiki = wiki;
    this.#boot = boot;
    this.#options = options;
    this.mirror = new WikiMirror($tw);
    this.#inbox = new Inbox(this.mirror);
    this.#state = options.remembersState ? new ViewState(wiki, this.mirror) : undefined;
  }

  get hasUnsaved(): boolean {
    this.#noticeLatest();
    return this.#outbox?.hasUnsaved ?? false;
  }

  /** Puts the notes into the wiki, before TiddlyWiki starts. */
  load(): void {
    const { notes, maker } = this.#boot;
    notes.forEach(this.mirror.loader(maker));
    maker?.forget();
    for (const note of this.#boot.viewState) this.#tw.wiki.addTiddler(note);
  }

  /** From here on, edits flow both ways. What TiddlyWiki's start-up has changed so far is not saved, as in stock. */
  start(): void {
    const { mirror } = this;
    const inbox = this.#inbox;
    const { wiki } = this.#tw;
    mirror.ignoreStartUp();
    new OpenEditors(this.#tw, () => inbox.isReceiving);
    const outbox = (this.#outbox = new Outbox({
      mirror,
      inbox,
      bases: new DraftBases(this.#tw, mirror, {
        isReceiving: () => inbox.isReceiving,
        onReplacing: (title) => this.#outbox?.keepVersion(title),
      }),
      apply: (edits) => this.#wiki.apply(edits),
      ping: () => this.#wiki.ping(),
      onRefused: (error) => this.#options.onRefused(error),
      onFailures: (unsaved) => this.#options.onFailures(unsaved),
    }));
    wiki.addEventListener('change', (changes) => {
      const titles = Object.keys(changes);
      outbox.notice(titles);
      this.#state?.notice(titles);
    });
    followStore({ wiki: this.#wiki, inbox, mirror }, this.#boot.sequence);
  }

  retryRefused(): void {
    this.#outbox?.retryRefused();
  }

  retryFailed(): void {
    this.#outbox?.retryFailed();
  }

  async flush(): Promise<void> {
    this.#noticeLatest();
    await Promise.all([this.#outbox?.flush(), this.#state?.flush()]);
  }

  /** TiddlyWiki tells its listeners of a change a moment later, and there may be no later. */
  #noticeLatest(): void {
    const titles = Object.keys(this.#tw.wiki.changedTiddlers ?? {});
    this.#outbox?.notice(titles);
    this.#state?.notice(titles);
  }
}
