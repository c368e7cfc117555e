// The order of the workspace rail, and what a drag does to it.

export interface RailGroup {
  type: 'group';
  id: string;
  name: string;
  collapsed: boolean;
  members: string[];
}
export type RailItem = { type: 'workspace'; id: string } | RailGroup;

/** `group` puts a workspace with the target workspace; `join` and `leave` have a group's header as their target. */
export const DROP_INTENTS = ['before', 'after', 'group', 'join', 'leave'] as const;
export type DropIntent = (typeof DROP_INTENTS)[number];

export interface RailMove {
  dragged: string;
  target: string;
  intent: DropIntent;
}

export const groupsOf = (rail: RailItem[]): RailGroup[] => rail.filter((item) => item.type === 'group');
export const groupHolding = (rail: RailItem[], id: string): RailGroup | undefined =>
  groupsOf(rail).find(({ members }) => members.includes(id));
export const workspacesIn = (rail: RailItem[]): string[] =>
  rail.flatMap((item) => (item.type === 'group' ? item.members : item.id));
const isGroup = (rail: RailItem[], id: string): boolean => groupsOf(rail).some((group) => group.id === id);

/** Keeps the workspaces that pass, and the groups that still have one. */
function keeping(rail: RailItem[], passes: (id: string) => boolean): RailItem[] {
  return rail
    .map((item) => (item.type === 'group' ? { ...item, members: item.members.filter(passes) } : item))
    .filter((item) => (item.type === 'group' ? item.members.length > 0 : passes(item.id)));
}

/** The rail with exactly these workspaces. New ones go to the end. */
export function reconcile(rail: RailItem[], workspaceIds: string[]): RailItem[] {
  const placed = workspacesIn(rail);
  const added = workspaceIds.filter((id) => !placed.includes(id)).map((id) => ({ type: 'workspace' as const, id }));
  return [...keeping(rail, (id) => workspaceIds.includes(id)), ...added];
}

/** What a drop would do, with the pointer `fraction` of the way down the workspace or header that it is `over`. */
export function moveAt(rail: RailItem[], dragged: string, over: string, fraction: number): RailMove | null {
  if (isGroup(rail, dragged)) {
    const holder = groupHolding(rail, over);
    const target = holder?.id ?? over;
    return target === dragged ? null : { dragged, target, intent: !holder && fraction < 1 / 2 ? 'before' : 'after' };
  }
  if (dragged === over) return null;
  if (isGroup(rail, over)) {
    return { dragged, target: over, intent: groupHolding(rail, dragged)?.id === over ? 'leave' : 'join' };
  }
  return { dragged, target: over, intent: fraction < 1 / 3 ? 'before' : fraction > 2 / 3 ? 'after' : 'group' };
}

/** The move that takes a workspace or group one place up or down among its neighbours. */
export function stepMove(rail: RailItem[], id: string, step: -1 | 1): RailMove | null {
  const siblings = groupHolding(rail, id)?.members ?? rail.map((item) => item.id);
  const target = siblings[siblings.indexOf(id) + step];
  return target === undefined ? null : { dragged: id, target, intent: step < 0 ? 'before' : 'after' };
}

/** A move that names something that is not there changes nothing. `newGroup` is asked if the move makes a group. */
export function applyMove(rail: RailItem[], move: RailMove, newGroup: () => { id: string; name: string }): RailItem[] {
  const { dragged, target, intent } = move;
  const known = [...workspacesIn(rail), ...rail.map(({ id }) => id)];
  const draggedGroup = groupsOf(rail).find(({ id }) => id === dragged);
  const isReorder = intent === 'before' || intent === 'after';
  if (dragged === target || !known.includes(dragged) || !known.includes(target)) return rail;
  if (draggedGroup && (!isReorder || groupHolding(rail, target))) return rail;

  const item: RailItem = draggedGroup ?? { type: 'workspace', id: dragged };
  const around = <T>(anchor: T, added: T): T[] => (intent === 'before' ? [added, anchor] : [anchor, added]);
  const placed = rail.flatMap((current): RailItem[] => {
    if (current.id === dragged) return [];
    if (current.type === 'workspace') {
      if (current.id !== target) return [current];
      if (intent !== 'group') return around<RailItem>(current, item);
      return [{ type: 'group', ...newGroup(), collapsed: false, members: [target, dragged] }];
    }
    const members = current.members.filter((id) => id !== dragged);
    if (current.id !== target) {
      return [{ ...current, members: members.flatMap((id) => (id === target ? around(id, dragged) : id)) }];
    }
    if (intent === 'join' || intent === 'group') return [{ ...current, members: [...members, dragged] }];
    return around<RailItem>({ ...current, members }, item);
  });
  return keeping(placed, () => true);
}

/** Puts a workspace into a new group of its own, where it stands. */
export function wrapInGroup(rail: RailItem[], workspaceId: string, group: { id: string; name: string }): RailItem[] {
  const wrapped: RailItem = { type: 'group', ...group, collapsed: false, members: [workspaceId] };
  return rail.flatMap((item) => {
    const holds = item.type === 'group' ? item.members.includes(workspaceId) : item.id === workspaceId;
    return holds ? [...keeping([item], (id) => id !== workspaceId), wrapped] : [item];
  });
}

export function ungroup(rail: RailItem[], groupId: string): RailItem[] {
  return rail.flatMap((item): RailItem[] =>
    item.type === 'group' && item.id === groupId ? item.members.map((id) => ({ type: 'workspace', id })) : [item],
  );
}
