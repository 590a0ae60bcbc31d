import { byId } from './dom.js';

/** Makes a tab list work, by pointer and by the arrow keys. Returns a way to select a tab. */
export function connectTabs(list: HTMLElement): (id: string) => void {
  const tabs = Array.from(list.querySelectorAll('button'));
  const select = (id: string) => {
    for (const tab of tabs) {
      const isChosen = tab.id === id;
      tab.ariaSelected = String(isChosen);
      tab.tabIndex = isChosen ? 0 : -1;
      byId(tab.getAttribute('aria-controls') ?? '').hidden = !isChosen;
    }
  };
  for (const tab of tabs) {
    tab.addEventListener('click', () => select(tab.id));
    tab.addEventListener('keydown', (event) => {
      const shown = tabs.filter(({ hidden }) => !hidden);
      const k = shown.indexOf(tab);
      const places: Record<string, number | undefined> = {
        ArrowLeft: k - 1,
        ArrowRight: (k + 1) % shown.length,
        Home: 0,
        End: -1,
      };
      const place = places[event.key];
      const next = place === undefined ? undefined : shown.at(place);
      if (!next) return;
      event.preventDefault();
      select(next.id);
      next.focus();
    });
  }
  select(tabs[0].id);
  return select;
}
