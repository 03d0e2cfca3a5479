import type { DiffLine, Verdict } from '@pintos/test-suite';
import { embeddableJson, visible } from '../stored-text.js';
import type { Timeline } from '../timeline.js';
import { entriesThatFit, LEFT_OUT, type Report, type ReportEntry } from './report.js';

/** The bundled `viewer/`, with the hashes by which the page's policy allows it. */
export interface Viewer {
  readonly script: string;
  readonly scriptHash: string;
  readonly style: string;
  readonly styleHash: string;
}

const DIFF_SIGNS: Readonly<Record<DiffLine['kind'], string>> = {
  same: '  ',
  missing: '- ',
  unexpected: '+ ',
  omitted: '  ... ',
};

/** The verdicts are plain HTML, which needs no script. The viewer draws the timelines. */
export function writePage(report: Report, viewer: Viewer): string {
  const { title, description, notices = [], entries } = report;
  const fitting = entriesThatFit(entries);
  const policy = [
    "default-src 'none'",
    `script-src '${viewer.scriptHash}'`,
    `style-src '${viewer.styleHash}'`,
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ];
  const sections = entries.map((entry, index) => section(entry, index, fitting.has(entry)));
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${escape(entries.length === 1 ? `${entries[0].name} · ${title}` : title)}</title>
<style>${viewer.style}</style>
</head>
<body>
<header><h1>${escape(title)}</h1>${summary(entries)}<p class="description">${escape(description ?? '')}</p></header>
<div class="columns">
${entries.length > 1 ? navigation(entries) : ''}
<main>
${[...notices.map(({ lines }) => block('notice', lines)), ...sections].join('\n')}
</main>
</div>
<script>${viewer.script}</script>
</body>
</html>
`;
}

function summary(entries: readonly ReportEntry[]): string {
  const judged = entries.filter(({ verdict }) => verdict).length;
  const failed = entries.filter(({ verdict }) => verdict?.kind === 'fail').length;
  if (judged < 2) return '';
  return failed === 0
    ? `<p class="summary pass">All ${judged} tests passed.</p>`
    : `<p class="summary fail">${failed} of ${judged} tests failed.</p>`;
}

function navigation(entries: readonly ReportEntry[]): string {
  const groups = new Map<string, string[]>([['Failed', []]]);
  entries.forEach(({ name, verdict }, index) => {
    const slash = name.lastIndexOf('/');
    const group = verdict?.kind === 'fail' ? 'Failed' : name.slice(0, Math.max(0, slash));
    const links = groups.get(group) ?? [];
    groups.set(group, links);
    links.push(
      `<a href="#run-${index}" class="${verdict?.kind ?? 'run'}">${escape(name.slice(slash + 1))}</a>`,
    );
  });
  const lists = [...groups]
    .filter(([, links]) => links.length > 0)
    .map(([group, links]) => `<div><h2>${escape(group)}</h2>\n${links.join('\n')}</div>`);
  return `<nav aria-label="Tests">${lists.join('\n')}</nav>`;
}

function section(entry: ReportEntry, index: number, fits: boolean): string {
  const { name, verdict, explanations = [], remarks = [], timelines } = entry;
  const badge =
    verdict &&
    `<span class="badge ${verdict.kind}">${verdict.kind === 'pass' ? 'pass' : 'FAIL'}</span> `;
  const parts = [
    `<h2>${badge ?? ''}${escape(name)}</h2>`,
    verdict?.kind === 'fail' ? failure(verdict) : '',
    ...explanations.map(({ lines }) => block('explanation', lines)),
    remarks.length > 0 ? `<p class="remark">${remarks.map(escape).join('\n')}</p>` : '',
    timelines.length === 0 ? '<p class="caveat">There is no run to show.</p>' : '',
    ...(fits
      ? timelines.map((timeline, boot) =>
          figure(timeline, timelines.length > 1 ? boot + 1 : undefined),
        )
      : [`<p class="caveat">${escape(LEFT_OUT)}</p>`]),
  ];
  return `<section id="run-${index}" class="${verdict?.kind ?? 'run'}">\n${parts.filter(Boolean).join('\n')}\n</section>`;
}

function failure({ reason, diff, details = [] }: Extract<Verdict, { kind: 'fail' }>): string {
  const lines = diff.map(
    ({ kind, text }) => `<span class="${kind}">${DIFF_SIGNS[kind]}${escape(text)}\n</span>`,
  );
  const key = '<span class="key">- expected, but missing   + printed, but not expected\n</span>';
  return (
    `<p class="reason">${escape(reason)}</p>` +
    (lines.length > 0 ? `<pre class="diff">${key}${lines.join('')}</pre>` : '') +
    (details.length > 0 ? block('details', details) : '')
  );
}

function block(kind: string, lines: readonly string[]): string {
  return `<pre class="${kind}">${lines.map(escape).join('\n')}</pre>`;
}

function figure(timeline: Timeline, boot: number | undefined): string {
  return [
    boot === undefined ? '' : `<h3>Boot ${boot}: ${escape(timeline.command)}</h3>`,
    ...timeline.caveats.map((caveat) => `<p class="caveat">${escape(caveat)}</p>`),
    '<div class="timeline"><noscript>The timeline needs JavaScript.</noscript>',
    `<script type="application/json">${embeddableJson(timeline)}</script></div>`,
  ].join('');
}

function escape(text: string): string {
  return visible(text).replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
