import ListItemButton from '@mui/material/ListItemButton';
import Stack from '@mui/material/Stack';
import Typography from '@mui/material/Typography';
import { useEffect, useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { PreferencesTarget } from '../../contracts/windows.ts';
import type { Workspace } from '../../contracts/workspaces.ts';
import { matchesWords } from '../../domain/matches-words.ts';
import { useApp } from '../app-context.ts';
import { TextInput } from '../components/form-fields.tsx';
import { EmptyState } from '../components/states.tsx';
import { WorkspaceIcon } from '../components/workspace-icon.tsx';
import { useStream } from '../hooks.ts';
import { NoticeBanners } from '../shell/notices.tsx';
import { useWindowCommands } from '../shell/use-window-commands.ts';
import { SectionCard } from './section-card.tsx';
import type { Row, Section } from './section.ts';
import { APP_SECTIONS, WORKSPACE_SECTIONS } from './sections.ts';

export default function PreferencesWindow(): ReactNode {
  const { t } = useTranslation();
  const workspaces = useStream(useApp().services.workspaces.list$).value ?? [];
  const [target, setTarget] = useState<PreferencesTarget>({ section: '' });
  const [query, setQuery] = useState('');
  const go = (next: PreferencesTarget): void => {
    setTarget(next);
    setQuery('');
  };
  useWindowCommands((command) => command.type === 'show-preferences' && go(command.target));
  const title = t('preferences.title');
  useEffect(() => void (document.title = title), [title]);

  const isSearching = query.trim() !== '';
  const isNamed = ({ id }: { id: string }): boolean => id === target.section.toLowerCase();
  const workspace = workspaces.find(({ id }) => id === target.workspaceId);
  const section = workspace ? undefined : (APP_SECTIONS.find(isNamed) ?? APP_SECTIONS[0]);
  const matching = <Props,>(heading: string, { rows }: Section<Props>): Row<Props>[] =>
    rows.filter(({ label, hint, words = [] }) =>
      matchesWords(query, heading, ...[label, ...(hint ? [hint] : []), ...words].map((key) => t(key))),
    );

  const appCards = APP_SECTIONS.filter((one) => isSearching || one === section).flatMap((one) => {
    const rows = matching(t(one.title), one);
    return rows.length === 0 ? [] : <SectionCard key={one.id} title={t(one.title)} rows={rows} extra={{}} />;
  });
  const cardsOf = (subject: Workspace): ReactNode[] =>
    WORKSPACE_SECTIONS.flatMap((one) => {
      const heading = `${subject.name} › ${t(one.title)}`;
      const rows = matching(heading, one);
      return rows.length === 0 ? (
        []
      ) : (
        <SectionCard
          key={subject.id + one.id}
          title={heading}
          rows={rows}
          extra={{ workspace: subject }}
          isTarget={!isSearching && isNamed(one)}
        />
      );
    });
  const cards = [...appCards, ...workspaces.filter((one) => isSearching || one === workspace).flatMap(cardsOf)];

  const link = (key: string, isCurrent: boolean, to: PreferencesTarget, label: string, icon?: ReactNode): ReactNode => (
    <ListItemButton
      key={key}
      component="button"
      selected={isCurrent && !isSearching}
      aria-current={isCurrent && !isSearching ? 'page' : undefined}
      onClick={() => go(to)}
      sx={{ flex: 'none', gap: 1, px: 1.25, py: 0.625, borderRadius: 1 }}
    >
      {icon}
      <Typography component="span" variant="body2" noWrap={icon !== undefined}>
        {label}
      </Typography>
    </ListItemButton>
  );
  return (
    <Stack direction={{ xs: 'column', sm: 'row' }} sx={{ height: '100%' }}>
      <Stack
        component="nav"
        aria-label={title}
        spacing={1}
        sx={{
          flex: 'none',
          width: { sm: 220 },
          p: 1.5,
          bgcolor: 'background.rail',
          borderRight: { sm: 1 },
          borderColor: { sm: 'divider' },
        }}
      >
        <Typography variant="h1" sx={{ px: 0.5, pb: 0.5 }}>
          {title}
        </Typography>
        <TextInput
          autoFocus
          type="search"
          placeholder={t('app.search')}
          value={query}
          onChange={setQuery}
          slotProps={{ htmlInput: { 'aria-label': t('app.search') }, input: { sx: { bgcolor: 'background.paper' } } }}
        />
        <Stack direction={{ xs: 'row', sm: 'column' }} sx={{ overflow: 'auto', gap: 0.25 }}>
          {APP_SECTIONS.map((one) => link(one.id, one === section, { section: one.id }, t(one.title)))}
          {workspaces.length > 0 && (
            <Typography
              variant="caption"
              color="textSecondary"
              sx={{ display: { xs: 'none', sm: 'block' }, px: 1.25, pt: 1.5, fontWeight: 600 }}
            >
              {t('app.rail.title')}
            </Typography>
          )}
          {workspaces.map((one) =>
            link(
              one.id,
              one === workspace,
              { section: '', workspaceId: one.id },
              one.name,
              <WorkspaceIcon workspace={one} size={18} />,
            ),
          )}
        </Stack>
      </Stack>
      <Stack component="main" sx={{ flex: 1, minWidth: 0, minHeight: 0 }}>
        <NoticeBanners />
        <Stack
          key={isSearching ? '' : (workspace ?? section)?.id}
          spacing={3}
          sx={{ flex: 1, overflow: 'auto', p: { xs: 1.5, sm: 3 } }}
        >
          {cards.length > 0 ? cards : <EmptyState title={t('app.nothingFound')} />}
        </Stack>
      </Stack>
    </Stack>
  );
}
