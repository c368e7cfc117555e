/** Has a link that leads out of the wiki open a new window, which each host hands to the system's browser. */
export function openOutsideLinksOutside(): void {
  document.addEventListener(
    'click',
    ({ target }) => {
      const link = target instanceof Element ? target.closest('a[href]') : null;
      if (!(link instanceof HTMLAnchorElement) || link.hasAttribute('download')) return;
      const isThisPage = link.href.split('#')[0] === location.href.split('#')[0];
      if (isThisPage || link.protocol === 'javascript:') return;
      link.target = '_blank';
      link.relList.add('noopener');
    },
    true,
  );
}
