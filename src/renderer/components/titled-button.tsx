import IconButton, { type IconButtonProps } from '@mui/material/IconButton';
import type { ReactNode } from 'react';

/** An icon whose tooltip is also its accessible name. */
export function TitledButton(props: IconButtonProps & { title: string }): ReactNode {
  return <IconButton aria-label={props.title} {...props} />;
}
