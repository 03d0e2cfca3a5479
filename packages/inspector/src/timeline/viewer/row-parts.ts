import type { RowBox } from './rows.js';
import type { Scene } from './scene.js';

export interface Band {
  readonly top: number;
  readonly height: number;
}

/** From the top: system calls, the thread's state, and console lines. A low row has only the state. */
export interface RowParts {
  readonly calls?: Band;
  readonly bar: Band;
  readonly lines?: Band;
}

export function partsOf(row: RowBox): RowParts {
  const [top, height] = [
    Math.round(row.top),
    Math.round(row.top + row.height) - Math.round(row.top),
  ];
  if (height >= 59) {
    return {
      calls: { top: top + 5, height: 15 },
      bar: { top: top + 22, height: 16 },
      lines: { top: top + 38, height: height - 38 },
    };
  }
  if (height >= 34) {
    return {
      calls: { top: top + 2, height: 13 },
      bar: { top: top + 16, height: 13 },
      lines: { top: top + 29, height: height - 29 },
    };
  }
  if (height < 4) return { bar: { top: row.top, height: row.height } };
  const bar = Math.min(height - (height < 8 ? 1 : 2), 16);
  return { bar: { top: top + Math.floor((height - bar) / 2), height: bar } };
}

export function barOf(scene: Scene, lane: number): Band {
  return partsOf(scene.rows[scene.run.rows.rowOf[lane]]).bar;
}

export function middleOf({ top, height }: Band): number {
  return top + height / 2 + 0.5;
}
