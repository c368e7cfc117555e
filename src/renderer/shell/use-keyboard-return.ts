import { useEffect, useEffectEvent, useRef } from 'react';
import { isTextField } from '../ready-for-keys.ts';
import { isModalOpen, useIsCovered } from './use-is-covered.ts';

/**
 * The keyboard belongs to the wiki. It goes back there after a click or a dialog, unless the user is in a field of the
 * window's own page, or is going through its buttons by keyboard.
 */
export function useKeyboardReturn(focusView: () => void): void {
  const isCovered = useIsCovered();
  const isUsingKeys = useRef(false);
  const giveBack = useEffectEvent(() => {
    const active = document.activeElement;
    const isInUse = isTextField(active) || (isUsingKeys.current && active?.matches('button, a, [tabindex]'));
    if (!isInUse && !isModalOpen()) focusView();
  });
  useEffect(() => (isCovered ? () => queueMicrotask(giveBack) : undefined), [isCovered]);
  useEffect(() => {
    const stop = new AbortController();
    const options = { capture: true, signal: stop.signal };
    const noteInput = ({ type }: Event): void => {
      if (!isModalOpen()) isUsingKeys.current = type === 'keydown';
    };
    for (const type of ['keydown', 'pointerdown']) window.addEventListener(type, noteInput, options);
    // Text that was selected with the pointer, in a banner say, is there to be copied.
    const afterPointer = (): unknown => setTimeout(() => getSelection()?.type === 'Range' || giveBack());
    window.addEventListener('pointerup', afterPointer, options);
    return () => stop.abort();
  }, []);
}
