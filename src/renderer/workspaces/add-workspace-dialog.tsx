import Dialog from '@mui/material/Dialog';
import DialogContent from '@mui/material/DialogContent';
import DialogTitle from '@mui/material/DialogTitle';
import Tab from '@mui/material/Tab';
import Tabs from '@mui/material/Tabs';
import { Suspense, useId, useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { fromFeatures } from '../features.ts';
import type { AddTab, AddTabProps } from './add-form.tsx';
import { ExistingFolderForm, NewWikiForm, SubWikiForm, TidgiForm } from './add-tabs.tsx';

const TABS: AddTab[] = [
  { label: 'workspaces.add.new', Form: NewWikiForm },
  { label: 'workspaces.add.existing', Form: ExistingFolderForm },
  { label: 'workspaces.add.subWiki', Form: SubWikiForm },
  ...fromFeatures('addTabs'),
  { label: 'workspaces.add.tidgi', Form: TidgiForm },
];

export default function AddWorkspaceDialog(props: AddTabProps): ReactNode {
  const { t } = useTranslation();
  const titleId = useId();
  const [index, setIndex] = useState(0);
  const { Form } = TABS[index] as AddTab;
  const onAdded = (id: string): void => {
    props.onClose();
    props.onAdded(id);
  };
  return (
    <Dialog
      open
      fullWidth
      onClose={props.onClose}
      aria-labelledby={titleId}
      sx={{ '& .MuiDialog-container': { alignItems: 'flex-start', pt: { sm: '8vh' } } }}
    >
      <DialogTitle id={titleId} sx={{ pb: 0.5 }}>
        {t('workspaces.add.title')}
      </DialogTitle>
      <Tabs
        variant="scrollable"
        value={index}
        onChange={(_event, next: number) => setIndex(next)}
        sx={{ flex: 'none', px: 1.5 }}
      >
        {TABS.map(({ label }) => (
          <Tab key={label} label={t(label)} />
        ))}
      </Tabs>
      <DialogContent role="tabpanel">
        <Suspense>
          <Form {...props} onAdded={onAdded} />
        </Suspense>
      </DialogContent>
    </Dialog>
  );
}
