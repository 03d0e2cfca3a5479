// `make check` starts `pintos` once for each test, and most of a short test would go on warming up
// the JavaScript engine. So under make a run is handed to a resident: a process that stays warm from
// one test to the next. This side loads next to nothing.

import { readdirSync, rmSync } from 'node:fs';
import { connect, type Socket } from 'node:net';
import { join } from 'node:path';
import { HostError } from '../errors.js';
import { writeTo } from '../host/streams.js';
import { canRunElsewhere, claim, meetingPlace } from './meeting-place.js';
import { type Message, receive, send } from './messages.js';

/** The build puts it beside main.cjs, which holds this module. */
const RESIDENT = join(import.meta.dirname, 'resident.js');

interface Connection {
  readonly socket: Socket;
  readonly messages: AsyncGenerator<Message, undefined>;
}

/** Returns the exit code; or nothing, having done nothing, if the caller must do the run itself. */
export async function runInResident(words: readonly string[]): Promise<number | undefined> {
  const resident = await findResident(words).catch(() => undefined);
  if (!resident) return undefined;
  await send(resident.socket, { kind: 'command', words });
  for await (const message of resident.messages) {
    if (message.kind === 'exit') return message.code;
    if (message.kind === 'output')
      await writeTo(message.stream, Buffer.from(message.base64, 'base64'));
  }
  throw new HostError(
    'the process that ran the kernel was killed; PINTOS_RESIDENT=0 does without it',
  );
}

async function findResident(words: readonly string[]): Promise<Connection | undefined> {
  const folder = canRunElsewhere(words) && meetingPlace(RESIDENT);
  if (!folder || !claim(folder)) return undefined;
  for (const name of readdirSync(folder)) {
    const idle = await ifReady(connect(join(folder, name)));
    if (idle) return idle;
    rmSync(join(folder, name), { force: true }); // In case its resident was killed.
  }
  const { spawn } = await import('node:child_process');
  const child = spawn(process.execPath, [RESIDENT], {
    stdio: ['ignore', 'ignore', 'ignore', 'pipe'],
  });
  child.on('error', () => undefined);
  return ifReady(child.stdio[3] as Socket);
}

/** Another client may have taken it first. */
async function ifReady(socket: Socket): Promise<Connection | undefined> {
  const messages = receive(socket);
  return (await messages.next()).value?.kind === 'ready' ? { socket, messages } : undefined;
}
