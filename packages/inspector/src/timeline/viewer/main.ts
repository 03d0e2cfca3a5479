// The script of a report page. It shows one entry at a time, and draws its timelines when it first does.
/// <reference lib="dom.iterable" />
import type { Timeline } from '../timeline.js';
import { buttonGroup } from './dom.js';
import { mountPanel } from './panel.js';
import { themeButton } from './theme.js';

const sections = [...document.querySelectorAll('section')];
const keysByPanel = new Map<Element | null, ReturnType<typeof mountPanel>>();

function showEntry(): void {
  const shown =
    sections.find(({ id }) => `#${id}` === location.hash) ??
    sections.find(({ className }) => className === 'fail') ??
    sections.at(0);
  for (const section of sections) section.hidden = section !== shown;
  for (const link of document.querySelectorAll<HTMLAnchorElement>('nav a')) {
    link.setAttribute('aria-current', String(link.hash === `#${shown?.id}`));
  }
  for (const host of shown?.querySelectorAll<HTMLElement>('.timeline') ?? []) {
    if (keysByPanel.has(host)) continue;
    const timeline = JSON.parse(host.querySelector('script')?.textContent ?? '') as Timeline;
    keysByPanel.set(host, mountPanel(host, timeline));
  }
  window.scrollTo(0, 0);
}

/** Keys go to the panel that has the focus, or else to the first. Only a focused one takes up and down. */
function onKey(event: KeyboardEvent): void {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const key = event.key.toLowerCase();
  const focused = document.activeElement?.closest('.timeline');
  if (!focused && (key === 'arrowup' || key === 'arrowdown')) return;
  const action = keysByPanel
    .get(focused ?? document.querySelector('section:not([hidden]) .timeline'))
    ?.get(key);
  if (!action) return;
  event.preventDefault();
  action();
}

document.querySelector('header')?.append(buttonGroup('Theme', themeButton()));
window.addEventListener('hashchange', showEntry);
window.addEventListener('keydown', onKey);
showEntry();
