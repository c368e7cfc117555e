import Menu from '@mui/material/Menu';
import TextField from '@mui/material/TextField';
import Typography from '@mui/material/Typography';
import { useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { AskedQuestion } from '../../contracts/windows.ts';
import { useApp } from '../app-context.ts';
import { AppDialog } from '../components/app-dialog.tsx';
import { TextBlock } from '../components/text-block.tsx';
import { useStream } from '../hooks.ts';
import { whenReadyForKeys } from '../ready-for-keys.ts';
import { menuEntries } from './menu-entries.tsx';

type OfType<Type> = Extract<AskedQuestion, { type: Type }>;

function AskedMenu({ question: { id, items, at } }: { question: OfType<'menu'> }): ReactNode {
  const { services, attempt } = useApp();
  const [isClosed, setIsClosed] = useState(false);
  const answer = (given: string | null): void => {
    setIsClosed(true);
    // Paste and the like act on the field that has the keyboard, so that goes back first.
    attempt(whenReadyForKeys().then(() => services.window.answer(id, given)));
  };
  return (
    !isClosed && (
      <Menu
        open
        anchorReference="anchorPosition"
        anchorPosition={at}
        transitionDuration={0}
        onClose={() => answer(null)}
        onContextMenu={() => answer(null)}
      >
        {menuEntries(items, (_action, index) => answer(String(index)))}
      </Menu>
    )
  );
}

function Asked({ question }: { question: OfType<'link' | 'prompt'> }): ReactNode {
  const { t } = useTranslation();
  const { services, attempt } = useApp();
  const [text, setText] = useState(question.type === 'prompt' ? question.text : '');
  const answer = (given: string | null) => (): void => attempt(services.window.answer(question.id, given));
  if (question.type === 'link') {
    const title = t('app.question.linkTitle', { scheme: question.scheme });
    return (
      <AppDialog title={title} onClose={answer(null)} submit={{ label: t('app.open'), onSubmit: answer(text) }}>
        <TextBlock label={title} text={question.link} />
        <Typography>{t('app.question.linkText')}</Typography>
      </AppDialog>
    );
  }
  const title = t('app.question.promptTitle', { name: question.wiki });
  return (
    <AppDialog
      title={title}
      width="xs"
      onClose={answer(null)}
      submit={{ label: t('app.question.ok'), onSubmit: answer(text) }}
    >
      <Typography sx={{ whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' }}>{question.message}</Typography>
      <TextField
        autoFocus
        value={text}
        onFocus={(event) => event.target.select()}
        onChange={(event) => setText(event.target.value)}
        slotProps={{ htmlInput: { 'aria-label': question.message || title } }}
      />
    </AppDialog>
  );
}

/** What the app is waiting to hear from the user of this window, if anything. */
export function QuestionDialog(): ReactNode {
  const question = useStream(useApp().services.window.question$).value;
  if (question?.type === 'menu') return <AskedMenu key={question.id} question={question} />;
  return question && <Asked key={question.id} question={question} />;
}
