import { BehaviorSubject } from 'rxjs';
import { z } from 'zod';
import {
  applyMove,
  groupsOf,
  reconcile,
  ungroup,
  wrapInGroup,
  type RailGroup,
  type RailItem,
  type RailMove,
} from '../../domain/rail.ts';
import type { Preferences } from '../preferences/preferences.ts';
import type { AppStore } from '../store/app-store.ts';
import { newId } from './ids.ts';
import type { Workspaces } from './workspaces.ts';

const KEY = 'rail';
const railSchema = z.array(
  z.discriminatedUnion('type', [
    z.object({ type: z.literal('workspace'), id: z.string() }),
    z.object({
      type: z.literal('group'),
      id: z.string(),
      name: z.string(),
      collapsed: z.boolean(),
      members: z.array(z.string()),
    }),
  ]),
);

/** The stored order and grouping of the workspaces. */
export class Rail {
  readonly items$: BehaviorSubject<RailItem[]>;
  readonly #store: AppStore;
  readonly #preferences: Preferences;

  constructor(store: AppStore, workspaces: Workspaces, preferences: Preferences) {
    this.#store = store;
    this.#preferences = preferences;
    this.items$ = new BehaviorSubject<RailItem[]>(store.get(KEY, railSchema) ?? []);
    workspaces.list$.subscribe((list) =>
      this.items$.next(
        reconcile(
          this.items,
          list.map(({ id }) => id),
        ),
      ),
    );
  }

  get items(): RailItem[] {
    return this.items$.value;
  }

  move(move: RailMove): void {
    this.#set(applyMove(this.items, move, () => this.#freshGroup()));
  }

  /** Gives the group's id. */
  newGroup(workspaceId: string): string {
    const group = this.#freshGroup();
    this.#set(wrapInGroup(this.items, workspaceId, group));
    return group.id;
  }

  changeGroup(groupId: string, change: Partial<Pick<RailGroup, 'name' | 'collapsed'>>): void {
    this.#set(this.items.map((item) => (item.type === 'group' && item.id === groupId ? { ...item, ...change } : item)));
  }

  ungroup(groupId: string): void {
    this.#set(ungroup(this.items, groupId));
  }

  #freshGroup(): { id: string; name: string } {
    const taken = groupsOf(this.items).map(({ name }) => name);
    for (let number = 1; ; number++) {
      const name = this.#preferences.translator.t('app.rail.groupName', { number });
      if (!taken.includes(name)) return { id: newId(), name };
    }
  }

  #set(items: RailItem[]): void {
    this.#store.set(KEY, items);
    this.items$.next(items);
  }
}
