import { isCut, type Timeline } from '../timeline.js';
import { element } from './dom.js';

export function legend(timeline: Timeline): HTMLElement {
  const creates = timeline.arrows.some(({ kind }) => kind === 'create');
  const key = (shape: string, color: string, text: string): HTMLElement => {
    const sample = element('i', { class: shape });
    sample.style.color = `var(--${color})`;
    return element('span', {}, sample, text);
  };
  const group = (...keys: HTMLElement[]): HTMLElement => element('div', {}, ...keys);
  return element(
    'div',
    { class: 'legend' },
    group(
      key('swatch', 'running', 'RUNNING'),
      key('swatch', 'ready', 'READY'),
      key('swatch', 'child', 'BLOCKED on a child'),
      key('swatch', 'lock', 'on a lock or semaphore'),
      key('swatch', 'device', 'on a device'),
      key('swatch thin', 'dying', 'DYING'),
      ...(isCut(timeline) ? [key('swatch', 'unrecorded', 'not recorded')] : []),
    ),
    group(
      key('arrow down', 'exec', creates ? 'exec or thread_create' : 'exec'),
      key('arrow up', 'load', 'load finished'),
      key('arrow down dashed', 'wait', 'wait'),
      key('arrow up', 'exit', 'exit'),
    ),
    group(key('pill', 'call-edge', 'system call'), key('pill', 'bad', 'failed or denied')),
  );
}

export function keyHelp(): HTMLElement {
  const hint = (keys: string[], meaning: string): HTMLElement =>
    element('span', {}, ...keys.map((it) => element('kbd', {}, it)), meaning);
  return element(
    'p',
    { class: 'keys' },
    element('span', {}, 'Scroll to zoom, drag to pan.'),
    hint(['+', '−'], 'zoom'),
    hint(['←', '→'], 'pan'),
    hint(['↑', '↓'], 'events'),
    hint(['T'], 'spacing'),
    hint(['0'], 'program'),
    hint(['9'], 'whole run'),
  );
}
