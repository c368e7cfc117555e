import ArrowDownward from '@mui/icons-material/ArrowDownward';
import ArrowUpward from '@mui/icons-material/ArrowUpward';
import Button from '@mui/material/Button';
import IconButton from '@mui/material/IconButton';
import Stack from '@mui/material/Stack';
import Typography from '@mui/material/Typography';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { groupHolding, groupsOf, stepMove, type RailGroup } from '../../domain/rail.ts';
import { useApp } from '../app-context.ts';
import { EmptyState, Loading } from '../components/states.tsx';
import { WorkspaceIcon } from '../components/workspace-icon.tsx';
import { useStream } from '../hooks.ts';
import { Choice, TextSetting } from './controls.tsx';
import type { Section } from './section.ts';

const LINE = { gap: 1, py: 0.5, alignItems: 'center', flexWrap: 'wrap' } as const;

function GroupsEditor(): ReactNode {
  const { t } = useTranslation();
  const { services, attempt } = useApp();
  const { rail } = services;
  const items = useStream(rail.items$).value;
  const workspaces = useStream(services.workspaces.list$).value;
  if (!items || !workspaces) return <Loading />;
  if (items.length === 0) return <EmptyState title={t('workspaces.none.title')} />;

  const arrows = (id: string, name: string): ReactNode =>
    ([-1, 1] as const).map((step) => {
      const move = stepMove(items, id, step);
      const label = step < 0 ? t('preferences.groups.up', { name }) : t('preferences.groups.down', { name });
      return (
        <IconButton key={step} aria-label={label} disabled={!move} onClick={() => move && attempt(rail.move(move))}>
          {step < 0 ? <ArrowUpward fontSize="small" /> : <ArrowDownward fontSize="small" />}
        </IconButton>
      );
    });
  const renderWorkspace = (id: string): ReactNode => {
    const workspace = workspaces.find((candidate) => candidate.id === id);
    const holder = groupHolding(items, id)?.id ?? '';
    const options = [
      ['', t('preferences.groups.none')] as const,
      ...groupsOf(items).map((group) => [group.id, group.name] as const),
      ['new', t('app.rail.newGroup')] as const,
    ];
    const regroup = (target: string): void =>
      attempt(
        target === 'new'
          ? rail.newGroup(id)
          : rail.move({ dragged: id, target: target || holder, intent: target ? 'join' : 'leave' }),
      );
    return (
      workspace && (
        <Stack key={id} direction="row" sx={LINE}>
          <WorkspaceIcon workspace={workspace} size={24} />
          <Typography noWrap sx={{ flex: 1, minWidth: 60 }}>
            {workspace.name}
          </Typography>
          <Choice
            label={t('preferences.groups.groupOf', { name: workspace.name })}
            value={holder}
            options={options}
            onChange={regroup}
          />
          {arrows(id, workspace.name)}
        </Stack>
      )
    );
  };
  const renderGroup = ({ id, name, members }: RailGroup): ReactNode => (
    <Stack
      key={id}
      role="group"
      aria-label={name}
      sx={{ my: 0.5, mx: -1, px: 1, py: 0.5, borderRadius: 1, bgcolor: 'background.default' }}
    >
      <Stack direction="row" sx={LINE}>
        <TextSetting
          variant="standard"
          sx={{ flex: 1 }}
          label={t('preferences.groups.name')}
          value={name}
          onCommit={(to) => to !== '' && attempt(rail.changeGroup(id, { name: to }))}
        />
        <Button size="small" onClick={() => attempt(rail.ungroup(id))}>
          {t('app.rail.ungroup')}
        </Button>
        {arrows(id, name)}
      </Stack>
      {members.map(renderWorkspace)}
    </Stack>
  );
  return <Stack>{items.map((item) => (item.type === 'group' ? renderGroup(item) : renderWorkspace(item.id)))}</Stack>;
}

export const groups: Section = {
  id: 'groups',
  title: 'preferences.groups.title',
  rows: [{ label: 'preferences.groups.order', hint: 'preferences.groups.hint', isWide: true, Control: GroupsEditor }],
};
