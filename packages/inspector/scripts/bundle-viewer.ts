import { buildSync } from 'esbuild';
import { createHash } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import type { Viewer } from '../src/timeline/write/page.js';

/** The report page's script and style sheet, each as one string. */
export function bundleViewer(): Viewer {
  const [script, style] = ['main.ts', 'style.css'].map(bundle);
  return { script, scriptHash: hash(script), style, styleHash: hash(style) };
}

function bundle(name: string): string {
  const entry = fileURLToPath(new URL(`../src/timeline/viewer/${name}`, import.meta.url));
  const options = { bundle: true, minify: true, format: 'iife', target: 'es2022' } as const;
  return buildSync({ ...options, entryPoints: [entry], write: false }).outputFiles[0].text;
}

function hash(text: string): string {
  return `sha256-${createHash('sha256').update(text).digest('base64')}`;
}
