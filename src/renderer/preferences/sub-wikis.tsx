import Button from '@mui/material/Button';
import Stack from '@mui/material/Stack';
import Typography from '@mui/material/Typography';
import { useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { SubWikiInfo } from '../../contracts/workspaces.ts';
import { useApp } from '../app-context.ts';
import { AppDialog } from '../components/app-dialog.tsx';
import { Hint } from '../components/hint.tsx';
import { WhenLoaded } from '../components/states.tsx';
import { useAction, useStream } from '../hooks.ts';
import { RulesFields, tidyRules, useNewSubWiki } from '../workspaces/sub-wiki-fields.tsx';
import type { Section, WorkspaceControlProps } from './section.ts';

/** `moved` is how many notes the change moved, if it was made. */
type OnDone = (moved?: number) => void;

function AddDialog({ workspaceId, onDone }: { workspaceId: string; onDone: OnDone }): ReactNode {
  const { t } = useTranslation();
  const { fields, isComplete, add } = useNewSubWiki();
  const action = useAction();
  const label = t('workspaces.subWikis.add');
  return (
    <AppDialog
      title={label}
      onClose={() => onDone()}
      action={action}
      submit={{ label, disabled: !isComplete, onSubmit: () => action.run(() => add(workspaceId).then(onDone)) }}
    >
      {fields}
    </AppDialog>
  );
}

function RulesDialog({ subWiki, onDone }: { subWiki: SubWikiInfo; onDone: OnDone }): ReactNode {
  const { t } = useTranslation();
  const { subWikis } = useApp().services;
  const [rules, setRules] = useState(subWiki.rules);
  const action = useAction();
  const onSubmit = (): void => action.run(() => subWikis.setRules(subWiki.id, tidyRules(rules)).then(onDone));
  return (
    <AppDialog
      title={t('workspaces.subWikis.rulesOf', { name: subWiki.name })}
      onClose={() => onDone()}
      action={action}
      submit={{ label: t('app.save'), onSubmit }}
    >
      <RulesFields rules={rules} onChange={setRules} />
    </AppDialog>
  );
}

function UnlinkDialog({ subWiki, onDone }: { subWiki: SubWikiInfo; onDone: OnDone }): ReactNode {
  const { t } = useTranslation();
  const { subWikis } = useApp().services;
  const action = useAction();
  const onSubmit = (): void => action.run(() => subWikis.unlink(subWiki.id).then(() => onDone()));
  return (
    <AppDialog
      title={t('workspaces.subWikis.unlinkTitle', { name: subWiki.name })}
      width="xs"
      onClose={() => onDone()}
      action={action}
      submit={{ label: t('workspaces.subWikis.unlink'), onSubmit }}
    >
      <Typography>{t('workspaces.subWikis.unlinkText')}</Typography>
    </AppDialog>
  );
}

function SubWikiList({ workspace }: WorkspaceControlProps): ReactNode {
  const { t } = useTranslation();
  const list = useStream(useApp().services.subWikis.list$, workspace.id);
  const [dialog, setDialog] = useState<ReactNode>();
  const [moved, setMoved] = useState<number>();
  const onDone: OnDone = (count) => {
    setDialog(undefined);
    setMoved(count);
  };
  const renderOne = (subWiki: SubWikiInfo): ReactNode => (
    <Stack
      key={subWiki.id}
      role="group"
      aria-label={subWiki.name}
      direction="row"
      sx={{ gap: 1, p: 1.5, alignItems: 'center', flexWrap: 'wrap', borderRadius: 1, bgcolor: 'background.default' }}
    >
      <Stack sx={{ flex: 1, minWidth: 160 }}>
        <Typography sx={{ overflowWrap: 'anywhere' }}>{subWiki.folder}</Typography>
        <Hint>
          {[...subWiki.rules.tags, subWiki.rules.filter].filter(Boolean).join(' · ') ||
            t('workspaces.subWikis.noRules')}
        </Hint>
      </Stack>
      <Button
        size="small"
        variant="outlined"
        onClick={() => setDialog(<RulesDialog subWiki={subWiki} onDone={onDone} />)}
      >
        {t('workspaces.subWikis.editRules')}
      </Button>
      <Button size="small" onClick={() => setDialog(<UnlinkDialog subWiki={subWiki} onDone={onDone} />)}>
        {t('workspaces.subWikis.unlink')}
      </Button>
    </Stack>
  );
  return (
    <Stack spacing={1}>
      <WhenLoaded data={list}>{(subWikis) => subWikis.map(renderOne)}</WhenLoaded>
      <Stack direction="row" spacing={2} sx={{ alignItems: 'center' }}>
        <Button variant="outlined" onClick={() => setDialog(<AddDialog workspaceId={workspace.id} onDone={onDone} />)}>
          {t('workspaces.subWikis.add')}
        </Button>
        <Typography role="status" variant="body2">
          {moved !== undefined && t('workspaces.subWikis.moved', { count: moved })}
        </Typography>
      </Stack>
      {dialog}
    </Stack>
  );
}

export const subWikis: Section<WorkspaceControlProps> = {
  id: 'sub-wikis',
  title: 'workspaces.subWikis.title',
  rows: [
    { label: 'workspaces.subWikis.linked', hint: 'workspaces.subWikis.about', isWide: true, Control: SubWikiList },
  ],
};
