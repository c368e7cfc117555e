import Button from '@mui/material/Button';
import InputBase from '@mui/material/InputBase';
import NativeSelect from '@mui/material/NativeSelect';
import Stack from '@mui/material/Stack';
import Typography from '@mui/material/Typography';
import { useEffect, useState, type KeyboardEvent, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { useApp } from '../app-context.ts';
import { EmptyState, ErrorAlert } from '../components/states.tsx';
import { useAction, useCall, useStream } from '../hooks.ts';
import { useKeysWait } from '../ready-for-keys.ts';
import { NoticeBanners } from '../shell/notices.tsx';
import { useWindowCommands } from '../shell/use-window-commands.ts';

/** Quick capture: type, press Enter, and it is a note. Text that is put away unsaved is there the next time. */
export function CaptureWindow(): ReactNode {
  const { t } = useTranslation();
  const { services, attempt } = useApp();
  const all = useStream(services.workspaces.list$).value;
  const suggested = useStream(services.window.place$).value;
  const [chosen, setChosen] = useState<string>();
  const putAway = useCall(services.wikis.captureDraft).value;
  const [typed, setText] = useState<string>();
  const text = typed ?? putAway ?? '';
  const action = useAction();
  const isLoading = !all || suggested === undefined || putAway === undefined;
  useKeysWait('page', isLoading || action.isBusy);
  useWindowCommands();
  const title = t('app.capture.title');
  useEffect(() => void (document.title = title), [title]);

  const writable = all?.filter(({ settings }) => !settings.readOnly) ?? [];
  const target = writable.find(({ id }) => id === (chosen ?? suggested)) ?? writable[0];
  if (isLoading) return null;
  if (!target) return <EmptyState title={t('workspaces.none.title')} text={t('app.capture.nowhere')} />;

  const write = (value: string): void => {
    setText(value);
    attempt(services.wikis.setCaptureDraft(value));
  };
  const save = (): void =>
    action.run(async () => {
      await services.wikis.capture(target.id, text);
      write('');
      await services.window.hide();
    });
  const canSave = text.trim() !== '' && !action.isBusy;
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.nativeEvent.isComposing) return;
    if (event.key === 'Escape') attempt(services.window.hide());
    if (event.key !== 'Enter' || event.shiftKey) return;
    event.preventDefault();
    if (canSave) save();
  };
  return (
    <Stack component="main" sx={{ height: '100%', bgcolor: 'background.paper' }}>
      <NoticeBanners />
      <ErrorAlert error={action.error} />
      <InputBase
        autoFocus
        multiline
        rows={1}
        value={text}
        readOnly={action.isBusy}
        placeholder={t('app.capture.placeholder')}
        inputProps={{ 'aria-label': title }}
        onChange={(event) => write(event.target.value)}
        onKeyDown={onKeyDown}
        onFocus={({ target: field }) => typed ?? field.setSelectionRange(text.length, text.length)}
        sx={{
          flex: 1,
          minHeight: 0,
          p: 2,
          fontSize: 15,
          alignItems: 'stretch',
          '& textarea:not([aria-hidden])': { height: 'auto !important', overflow: 'auto !important' },
        }}
      />
      <Stack
        direction="row"
        spacing={1.5}
        sx={{ px: 2, py: 1, alignItems: 'center', borderTop: 1, borderColor: 'divider', bgcolor: 'background.default' }}
      >
        <NativeSelect
          disableUnderline
          value={target.id}
          onChange={(event) => setChosen(event.target.value)}
          inputProps={{ 'aria-label': t('commands.menus.workspace') }}
          sx={{ maxWidth: 160, fontSize: 13 }}
        >
          {writable.map(({ id, name }) => (
            <option key={id} value={id}>
              {name}
            </option>
          ))}
        </NativeSelect>
        <Typography variant="caption" noWrap color="textSecondary" sx={{ flex: 1, textAlign: 'end' }}>
          {t('app.capture.keys')}
        </Typography>
        <Button variant="contained" size="small" disabled={!canSave} onClick={save}>
          {t('app.save')}
        </Button>
      </Stack>
    </Stack>
  );
}
