import {
  auditTime,
  defer,
  filter,
  finalize,
  ignoreElements,
  map,
  merge,
  startWith,
  Subject,
  tap,
  type Observable,
} from 'rxjs';
import type {
  Attachment,
  ChangesMessage,
  Choices,
  ConversationInfo,
  ConversationUpdate,
  Draft,
  Message,
} from '../../contracts/agent-messages.ts';
import type { NoteEdit } from '../../contracts/agent-worker.ts';
import type { Definition } from '../../domain/agent/definitions.ts';
import { RockpoolError } from '../../domain/errors.ts';
import type { Notices } from '../app/notices.ts';
import type { Notifications } from '../app/notifications.ts';
import type { Places } from '../places.ts';
import type { Preferences } from '../preferences/preferences.ts';
import type { Hibernation } from '../wikis/hibernation.ts';
import type { Wikis } from '../wikis/wikis.ts';
import type { Views } from '../windows/views.ts';
import type { Windows } from '../windows/windows.ts';
import type { Workspaces } from '../workspaces/workspaces.ts';
import { describeFault, type Logs } from '../logs/logs.ts';
import type { Embeddings } from '../search/embeddings.ts';
import type { Alarms } from './alarms.ts';
import { inFrames, outsideWrites$ } from './conversation-streams.ts';
import type { Conversation } from './loop/conversation.ts';
import { TurnRunner, newConversation, titleFrom, type Request } from './loop/turn-runner.ts';
import { assemblePrompt } from './loop/agent-loop.ts';
import { undoChanges } from './loop/journal.ts';
import { scopeOf } from './loop/rights.ts';
import type { AgentWiki } from './loop/turn.ts';
import type { SettingsSource } from './providers/endpoint.ts';
import { ConversationStore } from './store/conversation-store.ts';
import { describeNote } from './tools/wiki-tools.ts';

/** How long a conversation that nobody looks at stays in memory, and keeps its MCP servers running. */
const LINGER_MS = 300_000;

export interface WorkbenchParts {
  agentSettings: SettingsSource;
  alarms: Alarms;
  embeddings: Embeddings;
  notices: Notices;
  hibernation: Hibernation;
  logs: Logs;
  notifications: Notifications;
  places: Places;
  preferences: Preferences;
  views: Views;
  wikis: Wikis;
  windows: Windows;
  workspaces: Workspaces;
}

/** The app's conversations: what the Agent page can do with them. */
export class Workbench {
  readonly turns: TurnRunner;
  readonly #parts: WorkbenchParts;
  readonly #store: ConversationStore;
  readonly #listChanged$ = new Subject<void>();
  /** Gives nothing, but keeps up with the commands for as long as it is listened to. */
  readonly #outside$: Observable<never>;
  readonly #undoing = new Set<string>();
  #outsideVersion: number;
  #sweeper: NodeJS.Timeout | undefined;
  #isClosed = false;

  constructor(parts: WorkbenchParts) {
    const { places, agentSettings: settings, alarms } = (this.#parts = parts);
    const store = (this.#store = new ConversationStore(places.data, 'app', parts.notices.tell));
    this.#outsideVersion = store.outsideVersion;
    this.#outside$ = outsideWrites$(store).pipe(
      tap(() => this.#catchUp()),
      ignoreElements(),
    );
    this.turns = new TurnRunner({ store, settings, alarms, wikiAt: (folder) => this.#wikiAt(folder) });
    this.turns.hooks.agentStatusChanged.tap('app', ({ info, updates$ }) => {
      this.#listChanged$.next();
      const isOverlooked = info.status === 'waiting' && info.parentId === null && !updates$.observed;
      if (isOverlooked) this.#notify(info, parts.preferences.translator.t('agent.status.waiting'));
    });
  }

  list$(words: string): Observable<ConversationInfo[]> {
    this.#catchUp();
    return merge(this.#listChanged$, this.#outside$).pipe(
      auditTime(0),
      startWith(undefined),
      filter(() => !this.#isClosed),
      map(() => this.#store.list(words)),
    );
  }

  updates$(id: string): Observable<ConversationUpdate> {
    return defer(() => {
      const conversation = this.#get(id);
      const updates$ = merge(inFrames(conversation.updates$), this.#outside$);
      return updates$.pipe(startWith(conversation.whole));
    }).pipe(finalize(() => this.#sweepLater()));
  }

  async start(workspaceId: string, choices: Choices, draft: Draft): Promise<string> {
    const { folder } = this.#parts.workspaces.get(workspaceId);
    const request = await this.#requestOf(folder, draft);
    const names = draft.attachments.map((it) => (it.kind === 'note' ? it.title : it.name));
    const title = titleFrom(draft.text) || titleFrom(names.join(', '));
    const conversation = this.turns.create({ ...choices, folder, title, origin: 'app' });
    this.#run(conversation, request);
    return conversation.info.id;
  }

  async send(id: string, draft: Draft): Promise<void> {
    const request = await this.#requestOf(this.#writable(id).info.folder, draft);
    this.#run(this.#writable(id), request);
  }

  edit(id: string, messageId: string, text: string): void {
    const conversation = this.#writable(id);
    const index = conversation.messages.findIndex((message) => message.id === messageId);
    const message = conversation.messages[index];
    if (message?.role !== 'user') throw new RockpoolError('agent-conversation-missing');
    this.#dropFrom(conversation, index);
    this.#run(conversation, { text, attachments: message.attachments });
  }

  retry(id: string): void {
    const conversation = this.#writable(id);
    this.#dropFrom(
      conversation,
      conversation.messages.findLastIndex(({ role }) => role === 'user' || role === 'tool') + 1,
    );
    this.#run(conversation);
  }

  change(id: string, change: Partial<Choices & { title: string }>): void {
    const conversation = this.#get(id);
    // A command that is running it would write over the change.
    if (!conversation.running) this.turns.requireIdle(conversation);
    conversation.change(Object.fromEntries(Object.entries(change).filter(([, value]) => value !== undefined)));
    this.#store.saveInfo(conversation.info);
    this.#listChanged$.next();
  }

  async remove(id: string): Promise<void> {
    const conversation = this.#get(id);
    this.#parts.alarms.cancel(({ conversationId }) => conversationId === id);
    await conversation.stop();
    this.turns.requireIdle(conversation);
    this.turns.open.delete(id);
    this.#store.remove(id);
    this.#listChanged$.next();
    await conversation.disconnect();
  }

  edits(id: string, messageId: string): NoteEdit[] {
    return this.#changes(this.#get(id), messageId).notes.map((note) => this.#store.edit(note.id));
  }

  async undo(id: string, messageId: string): Promise<void> {
    const conversation = this.#get(id);
    this.turns.requireIdle(conversation);
    const { services } = this.#wikiAt(conversation.info.folder);
    if (this.#undoing.has(messageId)) return;
    this.#undoing.add(messageId);
    try {
      await this.#parts.views.flush();
      const message = await undoChanges(this.#store, services, this.#changes(conversation, messageId));
      this.#store.save(id, message);
      conversation.put(message);
    } finally {
      this.#undoing.delete(messageId);
    }
  }

  renderWikitext(id: string, text: string, signal: AbortSignal): Promise<string> {
    const { folder } = this.#get(id).info;
    return this.#wikiAt(folder).services.agent.renderText(
      text,
      scopeOf(this.#parts.agentSettings.values, folder),
      signal,
    );
  }

  async findNotes(workspaceId: string, words: string, signal: AbortSignal): Promise<string[]> {
    const { workspaces, wikis, agentSettings: settings } = this.#parts;
    const scope = scopeOf(settings.values, workspaces.get(workspaceId).folder);
    const filter = '[!is[system]!is[draft]search:title<words>!sort[modified]]';
    const { notes } = await wikis
      .of(workspaceId)
      .agent.list(filter, { words }, { offset: 0, limit: 30 }, scope, signal);
    return notes.map(({ title }) => title);
  }

  /** What a new conversation's model would be told. MCP servers are not started for it. */
  async preview(definition: Definition, workspaceId: string, signal: AbortSignal): Promise<string> {
    const { folder } = this.#parts.workspaces.get(workspaceId);
    const start = { folder, definitionId: definition.id, handlerId: null, model: null, title: '' };
    const turn = await this.turns.prepare(newConversation({ ...start, origin: 'app' }), definition, signal);
    const { system, tools } = await assemblePrompt(
      definition.handlerId === 'tool-loop' ? turn : { ...turn, tools: [] },
    );
    return [...system, ...tools.map(({ name, description }) => `${name}: ${description}`)].join('\n\n');
  }

  /** An alarm whose conversation is busy waits for the end of that turn. */
  ringAlarms(): void {
    const { alarms } = this.#parts;
    for (const { id, conversationId, message } of alarms.due) {
      const conversation = this.#store.info(conversationId) && this.#get(conversationId);
      if (conversation?.running) continue;
      if (conversation) this.#run(conversation, { text: message, attachments: [], isAlarm: true });
      alarms.cancel((alarm) => alarm.id === id);
      if (conversation) this.#notify(conversation.info, message);
    }
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    clearTimeout(this.#sweeper);
    await this.turns.close();
    this.#store.close();
  }

  #notify({ id, title }: ConversationInfo, body: string): void {
    const { notifications, windows } = this.#parts;
    notifications.show(title, body, () =>
      windows.showAndTell('main', { type: 'run', command: 'showAgent', argument: id }),
    );
  }

  #run(conversation: Conversation, request?: Request): void {
    this.turns
      .run(conversation, request)
      .then(() => {
        this.#sweepLater();
        this.ringAlarms();
      })
      .catch((error: unknown) => this.#parts.logs.app('error', `A turn was not stored: ${describeFault(error)}`));
  }

  #get(id: string): Conversation {
    this.#catchUp();
    return this.turns.get(id);
  }

  #writable(id: string): Conversation {
    const conversation = this.#get(id);
    this.turns.requireIdle(conversation);
    // Going on with a sub-agent's conversation would free it from its parent's limits.
    if (conversation.info.parentId !== null || conversation.info.origin === 'mcp')
      throw new RockpoolError('agent-busy');
    return conversation;
  }

  /** The lists of changed notes stay, so that what a discarded reply did can still be undone. */
  #dropFrom(conversation: Conversation, start: number): void {
    const stays = (message: Message, index: number): boolean => index < start || message.role === 'changes';
    this.#store.removeMessages(conversation.messages.filter((it, index) => !stays(it, index)).map(({ id }) => id));
    conversation.replace(conversation.messages.filter(stays));
  }

  #changes({ messages }: Conversation, messageId: string): ChangesMessage {
    const message = messages.find(({ id }) => id === messageId);
    if (message?.role !== 'changes') throw new RockpoolError('agent-conversation-missing');
    return message;
  }

  async #requestOf(folder: string, { text, attachments }: Draft): Promise<Request> {
    const { agent } = this.#wikiAt(folder).services;
    const read = async (attachment: Draft['attachments'][number]): Promise<Attachment> => {
      if (attachment.kind === 'image') return attachment;
      const note = await agent.read(attachment.title, scopeOf(this.#parts.agentSettings.values, folder));
      if (!note) throw new RockpoolError('agent-note-hidden', { title: attachment.title });
      return { ...attachment, text: describeNote(note) };
    };
    return { text, attachments: await Promise.all(attachments.map(read)) };
  }

  #wikiAt(folder: string): AgentWiki {
    const { workspaces, wikis, hibernation, embeddings } = this.#parts;
    const workspace = workspaces.list.find((candidate) => candidate.folder === folder);
    if (!workspace) throw new RockpoolError('agent-wiki-missing', { path: folder });
    const { id, name, settings } = workspace;
    return {
      name,
      services: wikis.of(id),
      findByMeaning: async (query, signal) => {
        embeddings.update(folder, (titles) => wikis.of(id).search.publicAmong(titles));
        return (await embeddings.nearest([folder], query, signal)).flat();
      },
      isReadOnly: settings.readOnly,
      keepAwake: (work) => hibernation.keepAwake(id, work),
    };
  }

  /** Takes in what commands have written. */
  #catchUp(): void {
    const store = this.#store;
    if (this.#isClosed || (!store.markInterrupted() && store.outsideVersion === this.#outsideVersion)) return;
    this.#outsideVersion = store.outsideVersion;
    for (const [id, conversation] of this.turns.open) {
      const info = conversation.running || conversation.info.origin === 'app' ? undefined : store.info(id);
      if (!info) continue;
      conversation.info = info;
      conversation.replace(store.messages(id));
    }
    this.#listChanged$.next();
  }

  #sweepLater(): void {
    clearTimeout(this.#sweeper);
    this.#sweeper = setTimeout(() => {
      for (const [id, conversation] of this.turns.open) {
        if (conversation.running || conversation.updates$.observed) continue;
        this.turns.open.delete(id);
        void conversation.disconnect();
      }
    }, LINGER_MS).unref();
  }
}
