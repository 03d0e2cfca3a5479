import { Disk, type DiskImage, SECTOR_SIZE } from '@pintos/devices';
import {
  COMMAND_LINE_BYTES,
  commandLineBytes,
  type PartitionRole,
} from '../formats/boot-sector.js';
import { fromHostText, toHostText } from '../formats/byte-string.js';
import { diskFromBytes } from '../formats/disk-image.js';
import { assembleDisk, type DiskRecipe, findPartition } from '../formats/partitioned-disk.js';
import {
  sectorsFor,
  USTAR_END_SECTORS,
  USTAR_NAME_MAX,
  writeUstarHeader,
} from '../formats/ustar.js';
import { LIMITS } from './limits.js';
import { type GuestFile, type PartitionSpec, type RunSpec, SetupError } from './spec.js';

const MAX_DISKS = 4;
/** The room that the course's script leaves on the scratch partition for each file to get. */
const SECTORS_PER_GET = (1 << 20) / SECTOR_SIZE;

/** The disks of a run, from hda on, as the course's `pintos` script prepares them. */
export function makeDisks(spec: RunSpec): Disk[] {
  const { kernel, partitions = {}, disks: images = [] } = spec;
  if (images.length >= MAX_DISKS) {
    throw new SetupError(
      `a PC takes ${MAX_DISKS} disks, the boot disk included, not ${images.length + 1}`,
    );
  }
  const others = images.map((image) => new Disk(image));
  const contents: DiskRecipe['contents'] = {
    filesys: imageOf('filesys', partitions.filesys),
    scratch: imageOf('scratch', partitions.scratch),
    swap: imageOf('swap', partitions.swap),
  };
  const course = kernel.kind === 'course' ? kernel : undefined;
  if (course?.image.length) contents.kernel = diskFromBytes(course.image);

  const members = (spec.put ?? []).map(archiveMember);
  const needed = Math.max(
    members.reduce((sum, { data }) => sum + 1 + sectorsFor(data.length), USTAR_END_SECTORS),
    (spec.get?.length ?? 0) * SECTORS_PER_GET,
  );
  const usesScratch = members.length > 0 || Boolean(spec.get?.length);
  const existing = usesScratch && !contents.scratch ? findPartition(images, 'scratch') : undefined;
  if (existing) {
    if (existing.sectors < needed) {
      throw new SetupError(
        `the scratch partition is too small: it has ${existing.sectors} sectors, and the files need ${needed}`,
      );
    }
    others[existing.disk].write(existing.start, new Uint8Array(needed * SECTOR_SIZE));
    writeArchive(others[existing.disk], existing.start, members);
  } else if (usesScratch) {
    contents.scratch = Disk.blank(Math.max(needed, contents.scratch?.sectors ?? 0)).toImage();
  }

  const boot = { loader: course?.loader, args: commandLineOf(spec) };
  const first = assembleWithinLimit({ contents, layout: spec.layout, boot });
  const made = existing ? undefined : findPartition([first.toImage()], 'scratch');
  if (made) writeArchive(first, made.start, members);
  return [first, ...others];
}

export function assembleWithinLimit(recipe: DiskRecipe): Disk {
  const disk = assembleDisk(recipe);
  checkDiskSize(disk.sectors);
  return disk;
}

export function checkDiskSize(sectors: number): void {
  if (sectors * SECTOR_SIZE <= LIMITS.diskBytes) return;
  throw new SetupError(`the disk would be larger than the limit of ${LIMITS.diskBytes >> 20} MB`);
}

/** The arguments that the kernel will see, as byte strings. */
export function commandLineOf(spec: Pick<RunSpec, 'args' | 'put' | 'get'>): string[] {
  const appends = (spec.get ?? []).flatMap((name) => ['append', name]);
  const args = [...spec.args, ...appends].map(fromHostText);
  if (args.some((arg) => arg.includes('\0'))) {
    throw new SetupError('an argument of the kernel contains a zero byte');
  }
  if (spec.put?.length) {
    const firstAction = args.findIndex((arg) => !arg.startsWith('-'));
    args.splice(firstAction < 0 ? args.length : firstAction, 0, 'extract');
  }
  const bytes = commandLineBytes(args);
  if (bytes > COMMAND_LINE_BYTES) {
    throw new SetupError(
      `the command line is too long: with the kernel's own arguments it takes ${bytes} bytes, ` +
        `and the boot sector holds ${COMMAND_LINE_BYTES} bytes`,
    );
  }
  return args;
}

function imageOf(role: PartitionRole, partition: PartitionSpec | undefined): DiskImage | undefined {
  if (!partition) return undefined;
  const { sectors, chunks = new Map<number, Uint8Array>() } = partition;
  if (!Number.isInteger(sectors) || sectors < 1) {
    throw new SetupError(`a ${role} partition cannot have ${sectors} sectors`);
  }
  checkDiskSize(sectors);
  return { sectors, chunks };
}

interface Member {
  readonly header: Uint8Array;
  readonly data: Uint8Array;
}

/** The sectors must be blank. */
function writeArchive(disk: Disk, start: number, members: readonly Member[]): void {
  let next = start;
  for (const { header, data } of members) {
    disk.write(next, header);
    disk.write(next + 1, data);
    next += 1 + sectorsFor(data.length);
  }
}

function archiveMember(file: GuestFile): Member {
  const name = fromHostText(file.name);
  if (name.length > USTAR_NAME_MAX) {
    throw new SetupError(
      `${toHostText(name)}: an archive takes names of ${USTAR_NAME_MAX} bytes at most`,
    );
  }
  return { header: writeUstarHeader(name, file.data.length), data: file.data };
}
