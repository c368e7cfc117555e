import ExpandIcon from '@mui/icons-material/ChevronRight';
import ButtonBase from '@mui/material/ButtonBase';
import Stack from '@mui/material/Stack';
import { useState, type ReactNode } from 'react';

interface FoldProps {
  heading: ReactNode;
  /** Holds until the user opens or closes it. */
  opensByItself?: boolean;
  children: ReactNode;
}

/** A quiet line that opens on its details. */
export function Fold({ heading, opensByItself = false, children }: FoldProps): ReactNode {
  const [choice, setChoice] = useState<{ over: boolean; isOpen: boolean }>();
  const isOpen = choice?.over === opensByItself ? choice.isOpen : opensByItself;
  return (
    <Stack sx={{ border: 1, borderColor: 'divider', borderRadius: 1 }}>
      <ButtonBase
        aria-expanded={isOpen}
        onClick={() => setChoice({ over: opensByItself, isOpen: !isOpen })}
        sx={{
          justifyContent: 'start',
          textAlign: 'start',
          gap: 1,
          px: 1,
          minHeight: 32,
          borderRadius: 1,
          font: 'inherit',
          fontSize: 13,
          color: 'text.secondary',
        }}
      >
        <ExpandIcon sx={{ fontSize: 16, rotate: isOpen ? '90deg' : undefined }} />
        {heading}
      </ButtonBase>
      {isOpen && (
        <Stack spacing={1} sx={{ p: 1, pt: 0.5 }}>
          {children}
        </Stack>
      )}
    </Stack>
  );
}
