import Box from '@mui/material/Box';
import Dialog from '@mui/material/Dialog';
import InputBase from '@mui/material/InputBase';
import Typography from '@mui/material/Typography';
import { useEffect, useEffectEvent, useId, useState, type KeyboardEvent, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Workspace } from '../../contracts/workspaces.ts';
import { COMMAND_IDS, commandInfo, shortcutFor, labelOf, type CommandId } from '../../domain/commands.ts';
import { QUERY_LIMIT } from '../../domain/limits.ts';
import { markWords, matchesWords } from '../../domain/matches-words.ts';
import { displayShortcut } from '../../domain/shortcuts.ts';
import { IS_MAC } from '../../page-link/shortcut-keys.ts';
import { useApp } from '../app-context.ts';
import { ErrorAlert } from '../components/states.tsx';
import { useStream } from '../hooks.ts';
import { useKeysWait, whenReadyForKeys } from '../ready-for-keys.ts';
import { useNoteSearch } from './use-note-search.ts';

const WINDOW_ROLES = ['togglefullscreen', 'close', 'toggleDevTools'] as const;

interface PaletteEntry {
  key: string;
  label: string;
  /** Shown at the end of the line. */
  aside: string;
  /** Shown under the label. */
  detail?: string;
  /** Other words that find it. */
  words?: string;
  choose: () => void;
}

interface PaletteProps {
  workspaces: Workspace[];
  /** What was typed in a wiki's view before the palette had the focus. It may still grow. */
  typedAhead: string;
  hasWiki: boolean;
  run: (command: CommandId) => void;
  show: (place: string, note?: string) => void;
  onClose: () => void;
}

function Marked({ query, text }: { query: string; text: string }): ReactNode {
  return markWords(query, text).map((part, index) => (part.isMatch ? <b key={index}>{part.text}</b> : part.text));
}

export function Palette({ workspaces, typedAhead, hasWiki, run, show, onClose }: PaletteProps): ReactNode {
  const { t } = useTranslation();
  const { services, info, preferences, attempt } = useApp();
  const { shortcuts } = preferences;
  const [query, setQuery] = useState('');
  const [taken, setTaken] = useState('');
  if (typedAhead.length > taken.length) {
    setTaken(typedAhead);
    setQuery(typedAhead + query.slice(taken.length));
  }
  const [wanted, setWanted] = useState(0);
  const [chosenQuery, setChosenQuery] = useState<string>();
  const listId = useId();
  const notes = useNoteSearch(query);
  const embedding = useStream(services.search.embedding$).value;

  const commands = COMMAND_IDS.filter(
    (id) => id !== 'palette' && commandInfo(id).menu && (hasWiki || !commandInfo(id).needsWiki),
  );
  const all: PaletteEntry[] = [
    ...workspaces.map(({ id, name }) => ({
      key: id,
      label: name,
      aside: t('commands.menus.workspace'),
      choose: () => show(id),
    })),
    ...commands.map((id) => ({
      key: id,
      label: t(labelOf(id)),
      aside: displayShortcut(shortcutFor(id, shortcuts) ?? '', IS_MAC),
      words: t(`commands.words.${id}`),
      choose: () => run(id),
    })),
    ...(info.host === 'desktop' ? WINDOW_ROLES : []).map((role) => ({
      key: role,
      label: t(`commands.roles.${role}`),
      aside: '',
      choose: () => attempt(whenReadyForKeys().then(() => services.window.perform(role))),
    })),
  ];
  const named = all.filter(({ label }) => matchesWords(query, label));
  named.push(...all.filter((entry) => !named.includes(entry) && matchesWords(query, entry.label, entry.words ?? '')));
  const entries = [...named];
  for (const { workspaceId, title, snippet } of query.trim() === '' ? [] : notes.hits) {
    const aside = workspaces.find(({ id }) => id === workspaceId)?.name ?? '';
    entries.push({
      key: `${workspaceId} ${title}`,
      label: title,
      aside,
      detail: snippet,
      choose: () => show(workspaceId, title),
    });
  }
  const isSearching = notes.isStale || notes.pending !== null;
  const active = Math.min(wanted, entries.length - 1);
  const activeId = `${listId}-${active}`;
  useEffect(() => void document.getElementById(activeId)?.scrollIntoView({ block: 'nearest' }), [activeId]);

  const choose = (entry: PaletteEntry | undefined): void => {
    if (!entry) return;
    onClose();
    entry.choose();
  };
  // Enter may come before the notes that it is meant for.
  const chooseFirst = useEffectEvent(() => choose(entries[0]));
  const isChosen = chosenQuery === query;
  const hasAnswer = !notes.isStale && (entries.length > 0 || notes.pending === null);
  useKeysWait('page', isChosen && (!hasAnswer || entries.length > 0));
  useEffect(() => void (isChosen && hasAnswer && chooseFirst()), [isChosen, hasAnswer]);
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowDown: 1, ArrowUp: -1, Enter: 0 }[event.key];
    if (step === undefined || event.nativeEvent.isComposing) return;
    event.preventDefault();
    if (step === 0 && active <= 0 && named.length === 0 && !hasAnswer) setChosenQuery(query);
    else if (step === 0) choose(entries[active]);
    else if (entries.length > 0) setWanted((active + step + entries.length) % entries.length);
  };

  return (
    <Dialog
      open
      fullWidth
      disableRestoreFocus
      transitionDuration={0}
      onClose={onClose}
      slotProps={{ paper: { 'aria-label': t('app.palette.title') } }}
      sx={{ '& .MuiDialog-container': { alignItems: 'flex-start', pt: { sm: '8vh' } } }}
    >
      <InputBase
        autoFocus
        value={query}
        placeholder={t('app.palette.hint')}
        spellCheck={false}
        onKeyDown={onKeyDown}
        onChange={(event) => {
          setQuery(event.target.value);
          setWanted(0);
          setChosenQuery(undefined);
        }}
        inputProps={{
          role: 'combobox',
          maxLength: QUERY_LIMIT,
          'aria-label': t('app.palette.title'),
          'aria-expanded': entries.length > 0,
          'aria-controls': listId,
          'aria-activedescendant': active < 0 ? undefined : activeId,
        }}
        sx={{ px: 2, py: 1.25, fontSize: 15, borderBottom: 1, borderColor: 'divider' }}
      />
      {entries.length === 0 && (
        <Typography role="status" sx={{ p: 2, color: 'text.secondary' }}>
          {isSearching ? t('app.palette.searching') : t('app.nothingFound')}
        </Typography>
      )}
      <Box
        id={listId}
        role="listbox"
        tabIndex={-1}
        hidden={entries.length === 0}
        aria-label={t('app.palette.title')}
        sx={{ maxHeight: 400, overflow: 'auto', p: 0.75 }}
      >
        {entries.map((entry, index) => (
          <Box
            key={entry.key}
            id={`${listId}-${index}`}
            role="option"
            aria-selected={index === active}
            onClick={() => choose(entry)}
            onPointerMove={() => setWanted(index)}
            sx={{
              display: 'grid',
              gridTemplateColumns: '1fr auto',
              columnGap: 2,
              alignItems: 'center',
              px: 1.25,
              py: 0.875,
              borderRadius: 1,
              cursor: 'pointer',
              '&[aria-selected=true]': { bgcolor: 'background.raised' },
            }}
          >
            <Typography noWrap>
              <Marked query={query} text={entry.label} />
            </Typography>
            <Typography variant="caption" noWrap sx={{ color: 'text.secondary', maxWidth: 160 }}>
              {entry.aside}
            </Typography>
            {entry.detail && (
              <Typography variant="caption" noWrap sx={{ gridColumn: '1 / -1', color: 'text.secondary' }}>
                <Marked query={query} text={entry.detail} />
              </Typography>
            )}
          </Box>
        ))}
      </Box>
      {Boolean(notes.pending || embedding?.waiting) && (
        <Typography
          role="status"
          variant="caption"
          sx={{ px: 2, py: 0.75, color: 'text.secondary', borderTop: 1, borderColor: 'divider' }}
        >
          {notes.pending
            ? t('app.palette.indexing', { waiting: notes.pending })
            : t('app.palette.embedding', { waiting: embedding?.waiting })}
        </Typography>
      )}
      <ErrorAlert error={notes.error ?? embedding?.error} />
    </Dialog>
  );
}
