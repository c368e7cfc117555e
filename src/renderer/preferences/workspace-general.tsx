import Button from '@mui/material/Button';
import Stack from '@mui/material/Stack';
import Typography from '@mui/material/Typography';
import { useRef, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { RockpoolError } from '../../domain/errors.ts';
import { useApp } from '../app-context.ts';
import { firstGraphemes, WorkspaceIcon } from '../components/workspace-icon.tsx';
import { TextSetting, workspaceToggle } from './controls.tsx';
import type { Section, WorkspaceControlProps } from './section.ts';

const ICON_PIXELS = 96;

function Name({ label, workspace }: WorkspaceControlProps): ReactNode {
  const { t } = useTranslation();
  const { services, attempt } = useApp();
  const check = (name: string): string | undefined => (name === '' ? t('workspaces.settings.nameNeeded') : undefined);
  return (
    <TextSetting
      label={label}
      value={workspace.name}
      check={check}
      onCommit={(name) => attempt(services.workspaces.rename(workspace.id, name))}
    />
  );
}

/** The middle square of a picture, made small. */
async function toIcon(file: File): Promise<string> {
  const picture = new Image();
  picture.src = URL.createObjectURL(file);
  try {
    await picture.decode();
  } catch {
    throw new RockpoolError('picture-unreadable', { name: file.name });
  } finally {
    URL.revokeObjectURL(picture.src);
  }
  const canvas = Object.assign(document.createElement('canvas'), { width: ICON_PIXELS, height: ICON_PIXELS });
  const scale = ICON_PIXELS / Math.min(picture.width, picture.height);
  const [width, height] = [picture.width * scale, picture.height * scale];
  canvas.getContext('2d')?.drawImage(picture, (ICON_PIXELS - width) / 2, (ICON_PIXELS - height) / 2, width, height);
  return canvas.toDataURL();
}

function Icon({ label, workspace }: WorkspaceControlProps): ReactNode {
  const { t } = useTranslation();
  const { services, attempt } = useApp();
  const input = useRef<HTMLInputElement>(null);
  const { icon } = workspace.settings;
  const setIcon = (value: string): Promise<void> => services.workspaces.configure(workspace.id, { icon: value });
  return (
    <Stack direction="row" spacing={1} sx={{ alignItems: 'center' }}>
      <WorkspaceIcon workspace={workspace} size={34} />
      <TextSetting
        label={label}
        sx={{ width: 64 }}
        value={icon.startsWith('data:') ? '' : icon}
        onCommit={(text) => attempt(setIcon(firstGraphemes(text, 2)))}
      />
      <Button variant="outlined" onClick={() => input.current?.click()}>
        {t('workspaces.settings.picture')}
      </Button>
      {icon !== '' && <Button onClick={() => attempt(setIcon(''))}>{t('workspaces.settings.clearIcon')}</Button>}
      <input
        ref={input}
        hidden
        type="file"
        accept="image/*"
        onChange={({ target }) => {
          const file = target.files?.[0];
          if (file) attempt(toIcon(file).then(setIcon));
          target.value = '';
        }}
      />
    </Stack>
  );
}

function Folder({ workspace }: WorkspaceControlProps): ReactNode {
  const { t } = useTranslation();
  const { services, attempt } = useApp();
  return (
    <Stack direction="row" spacing={1} sx={{ alignItems: 'center' }}>
      <Typography variant="body2" color="textSecondary" sx={{ flex: 1, overflowWrap: 'anywhere' }}>
        {workspace.folder}
      </Typography>
      <Button variant="outlined" onClick={() => attempt(services.workspaces.reveal(workspace.id))}>
        {t('commands.names.reveal')}
      </Button>
    </Stack>
  );
}

export const workspaceGeneral: Section<WorkspaceControlProps> = {
  id: 'general',
  title: 'preferences.general.title',
  rows: [
    { label: 'workspaces.name', Control: Name },
    { label: 'workspaces.settings.icon', hint: 'workspaces.settings.iconHint', Control: Icon },
    { label: 'workspaces.add.folder', isWide: true, Control: Folder },
    {
      label: 'workspaces.settings.readOnly',
      hint: 'workspaces.settings.readOnlyHint',
      Control: workspaceToggle('readOnly'),
    },
    {
      label: 'workspaces.settings.hibernate',
      hint: 'workspaces.settings.hibernateHint',
      Control: workspaceToggle('hibernate'),
    },
  ],
};
