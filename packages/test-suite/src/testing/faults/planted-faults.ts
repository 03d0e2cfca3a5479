/** Faults for the miniature kernel, each with the test that it must fail. */

/** A file, the start of a statement in it, and C to run just before that statement. */
type Insertion = readonly [file: string, before: string, code: string];

export interface PlantedFault {
  readonly test: string;
  readonly fault: string;
  /** Part of what the failure says. */
  readonly symptom: string;
  readonly plant: readonly Insertion[];
  /** For a fault that leaves the test polling for ever. */
  readonly timeLimit?: number;
  /** The test starts hundreds of processes, so it is not run on the sound kernel as well. */
  readonly slow?: boolean;
}

const at =
  (file: string, before: string) =>
  (code: string): Insertion => [file, before, code];

const PROCESS = 'userprog/process.c';
const LOAD = 'userprog/load.c';
const SYSCALL = 'userprog/syscall.c';

const inExec = at(PROCESS, 'struct child *child = malloc(');
const afterLoad = at(PROCESS, 'sema_up(&child->load_done);');
const inWait = at(PROCESS, 'list_for_each(e, &thread_current()->children)');
const afterWait = at(PROCESS, 'int status = child->exit_status;');
const inExit = at(PROCESS, 'while (!list_empty(&cur->children))');
const beforeExitLine = at(PROCESS, 'printf("%s: exit(');
const beforeClosing = at(PROCESS, 'file_close(cur->executable);');
const afterDenial = at(LOAD, 'loaded = load_image(');
const inCheck = at(SYSCALL, 'for (size_t at = 0; at < size;');
const inFetch = at(SYSCALL, 'return *(uint32_t *) user_buffer(');
const inCreate = at(SYSCALL, 'bool created = filesys_create(');
const inRemove = at(SYSCALL, 'bool removed = filesys_remove(');
const inOpen = at(SYSCALL, 'int fd = fd_install(');
const inRead = at(SYSCALL, 'int done = file != NULL ? file_read(');
const inWrite = at(SYSCALL, 'int done = file != NULL ? file_write(');
const inPrint = at(SYSCALL, 'putbuf(buffer, size);');
const inSeek = at('filesys/file.c', 'file->pos = position >= 0');

const UNLOCK = 'lock_release(&filesys_lock);';
const PANIC = 'The kernel panicked';
const HANG = 'time limit';
const NO_MEMORY = 'exec keeps refusing';
const LOSE_A_PAGE = 'palloc_get_page(0);';
/** Opens the window of a race as a slow disk would. */
const DAWDLE = 'for (int i = 0; i < 100; i++) thread_yield();';
const SLOW = { slow: true };

/** Checks the first byte of the stack word at `index`, and makes do if the rest is unmapped. */
const firstByteOfWord = (index: number): Insertion =>
  inFetch(`uintptr_t p = (uintptr_t) f->esp + 4 * index;
    if (index == ${index} && p % PGSIZE > PGSIZE - 4) { user_buffer(p, 1, false); return *(uint32_t *) p; }`);

function row(
  test: string,
  fault: string,
  symptom: string,
  plant: Insertion | Insertion[],
  options = {},
): PlantedFault {
  const insertions = typeof plant[0] === 'string' ? [plant as Insertion] : (plant as Insertion[]);
  return { test, fault, symptom, plant: insertions, ...options };
}

export const PLANTED_FAULTS: readonly PlantedFault[] = [
  row('sc-boundary-3', "checks one byte of a call's number", PANIC, firstByteOfWord(0)),
  row('exec-bound-2', 'checks one byte of an argument', PANIC, firstByteOfWord(1)),

  row(
    'args-aligned',
    'does not pad the words',
    'not a multiple of 4',
    at(LOAD, 'if (text_size + (argc + 4)')('text_size = length + 1;'),
  ),
  row(
    'exec-empty',
    'uses the null pointer that it gets for no word',
    PANIC,
    inExec('if (*cmd_line == 0) return *(volatile char *) 0;'),
  ),
  row(
    'exec-long-line',
    'pushes arguments off the stack',
    PANIC,
    at(
      LOAD,
      'if (text_size + (argc + 4)',
    )(
      'if (text_size + 4 * argc > PGSIZE) *((volatile char *) PHYS_BASE - text_size - 4 * argc) = 0;',
    ),
  ),
  row('exec-late-fail', 'reports a birth once the header is good', 'not -1', [
    at(LOAD, 'for (int i = 0; i < ehdr.e_phnum;')('*eip = (void (*)(void)) 1;'),
    afterLoad(
      'if (frame.eip != NULL) child->loaded = true; frame.esp = frame.esp ? frame.esp : PHYS_BASE;',
    ),
  ]),
  row(
    'exec-fail-many',
    'loses a page when a load fails',
    NO_MEMORY,
    afterLoad(`if (!child->loaded) ${LOSE_A_PAGE}`),
    SLOW,
  ),

  row(
    'wait-stranger',
    'lets a process wait for itself',
    HANG,
    inWait(
      'if (child_tid == thread_current()->tid) sema_down(&thread_current()->as_child->exited);',
    ),
  ),
  row(
    'wait-hundreds',
    "keeps as much as a child's page tables until the wait",
    NO_MEMORY,
    [
      at(
        PROCESS,
        'child->tid = tid;',
      )(
        'sema_down(&child->load_done); sema_up(&child->load_done); child->cmd_line = palloc_get_multiple(0, 3);',
      ),
      afterWait('palloc_free_multiple(child->cmd_line, 3);'),
    ],
    SLOW,
  ),
  row(
    'wait-never',
    'loses a page for each child that is not waited for',
    NO_MEMORY,
    inExit(`list_for_each(e, &cur->children) ${LOSE_A_PAGE}`),
    SLOW,
  ),
  row(
    'orphan-lives',
    'waits for its children at exit',
    HANG,
    inExit(
      'while (!list_empty(&cur->children)) process_wait(list_entry(cur->children.head.next, struct child, elem)->tid);',
    ),
    { timeLimit: 0.3 },
  ),
  row(
    'orphan-many',
    'loses a page for each orphan',
    NO_MEMORY,
    beforeExitLine(`if (self->ref_cnt == 1) ${LOSE_A_PAGE}`),
    SLOW,
  ),

  row(
    'exit-full-name',
    'cuts a name short',
    'exit-full-nam: exit(3)',
    beforeExitLine('cur->name[13] = 0;'),
  ),
  row(
    'exit-exception',
    'sets the status for page faults only',
    'wait returned 0',
    at(
      'userprog/exception.c',
      'intr_enable();',
    )('if (f->vec_no != 14) thread_current()->exit_status = 0;'),
  ),

  row('rox-others', 'denies writes only to the running process itself', 'could write to it', [
    afterDenial('file_allow_write(cur->executable);'),
    inWrite('if (file != NULL && file->inode == thread_current()->executable->inode) size = 0;'),
  ]),
  row(
    'rox-first-exit',
    'has only the first process deny writes',
    'while the second process ran',
    afterDenial(
      'if (cur->executable->inode->deny_write_cnt > 1) file_allow_write(cur->executable);',
    ),
  ),
  row('rox-no-wait', 'closes an executable in wait', 'still cannot be written', [
    beforeClosing('self->cmd_line = (char *) cur->executable; cur->executable = NULL;'),
    afterWait('file_close((struct file *) child->cmd_line);'),
  ]),
  row(
    'rox-killed',
    'closes an executable only in the exit call',
    'still cannot be written',
    beforeClosing('if (self->loaded && cur->exit_status == -1) cur->executable = NULL;'),
  ),
  row(
    'rox-bad-load',
    'leaves the file open when a load fails',
    'still cannot be written',
    beforeClosing('if (!self->loaded) cur->executable = NULL;'),
  ),
  row(
    'rox-removed',
    'refuses to remove a running program',
    'remove returned 0',
    at(
      'filesys/filesys.c',
      'dir_remove(name);',
    )('if (inode->deny_write_cnt > 0) { inode_close(inode); return false; }'),
  ),

  row(
    'create-many',
    'reports success in a full directory',
    'but open -1',
    at('filesys/filesys.c', 'if (initial_size < 0 ||')('if (!dir_can_add("unused")) return true;'),
  ),
  row(
    'create-huge',
    'asserts that a size is not negative',
    PANIC,
    inCreate('ASSERT((off_t) size >= 0);'),
  ),
  row(
    'remove-closed',
    'reports success for a missing file',
    'second remove returned 1',
    inRemove(`filesys_remove(name); ${UNLOCK} return true;`),
  ),
  row(
    'remove-open',
    "frees a file's sectors in remove",
    'of the file reads as',
    at(
      'filesys/filesys.c',
      'inode->removed = true;',
    )(
      'free_map_release(inode->data.start, 1); free_map_release(inode->sector, 1); inode->sector = -1; inode_close(inode); return true;',
    ),
  ),
  row(
    'open-position',
    'has one position for a file',
    'of the file reads as',
    inRead('static off_t shared; file->pos = shared; shared += size;'),
  ),
  row(
    'open-private',
    'has one table of descriptors',
    "the parent's position is now",
    at(
      'userprog/descriptor.c',
      'return descriptor != NULL ? descriptor->file',
    )(
      'static struct file *all[16]; if (descriptor == NULL) return all[fd % 16]; all[fd % 16] = descriptor->file;',
    ),
  ),
  row(
    'open-many',
    'wraps round a table of 128',
    'already in use',
    at(
      'userprog/descriptor.c',
      'list_push_back(all,',
    )('descriptor->fd = 2 + (descriptor->fd - 2) % 128;'),
  ),
  row(
    'close-reuse',
    'never takes a place in its table again',
    'after 127 closes',
    inOpen(`static int opens; if (++opens > 128) { ${UNLOCK} return -1; }`),
  ),
  row(
    'fd-invalid',
    'does not check the descriptor in tell',
    PANIC,
    at(
      SYSCALL,
      'int position = file != NULL',
    )('file_tell(file); (void) *(volatile off_t *) &file->pos;'),
  ),
  row(
    'seek-past-end',
    'stops a seek at the end',
    'tell returned 239',
    inSeek('if (position > file_length(file)) position = file_length(file);'),
  ),
  row(
    'seek-huge',
    'asserts that a position is not negative',
    PANIC,
    inSeek('ASSERT(position >= 0);'),
  ),
  row(
    'read-end',
    'returns the size that read was asked for',
    'read returned 64, not 9',
    inRead(`file_read(file, buffer, size); ${UNLOCK} return size;`),
  ),
  row(
    'write-end',
    'returns the size that write was asked for',
    'write returned 30, not 10',
    inWrite(`file_write(file, buffer, size); ${UNLOCK} return size;`),
  ),
  row(
    'write-console',
    'prints a buffer as a string',
    'not this',
    inPrint('if (strchr(buffer, 37) != NULL) { putbuf(buffer, strlen(buffer)); return size; }'),
  ),
  row(
    'write-whole',
    'prints a byte at a time',
    'output differs',
    inPrint(
      'for (unsigned i = 0; i < size; i++) { putbuf(buffer + i, 1); if (size > 150) thread_yield(); } return size;',
    ),
  ),

  row(
    'sc-bad-number',
    'takes an unknown call for its own bug',
    PANIC,
    at(SYSCALL, 'switch (stack_word(f, 0))')('ASSERT(stack_word(f, 0) <= SYS_CLOSE);'),
  ),
  row(
    'sc-last-arg',
    'checks only the first argument',
    PANIC,
    inFetch('if (index > 1) return ((uint32_t *) f->esp)[index];'),
  ),
  row('ptr-edge-valid', 'checks one byte too many', 'did nothing wrong', inCheck('size++;')),
  row('ptr-off-page', 'checks only the start of a buffer', PANIC, inCheck('size = 1;')),
  row('ptr-hole', 'checks only the ends of a buffer', PANIC, [
    inCheck('if (size > 1) { user_buffer(address + size - 1, 1, write); size = 1; }'),
    inRead('size &= INT32_MAX;'),
  ]),
  row(
    'ptr-kernel',
    'trusts a buffer that it only reads, if that is mapped',
    'let it go on',
    inCheck('if (!write && size > 4 && address >= (uintptr_t) PHYS_BASE) size = 0;'),
  ),
  row(
    'ptr-read-only',
    'does not check that a buffer is writable',
    PANIC,
    inCheck('write = false;'),
  ),
  row('ptr-unlocks', 'checks a buffer with the lock held', HANG, [
    at(
      SYSCALL,
      'uint8_t *buffer = user_buffer(',
    )(`lock_acquire(&filesys_lock); user_buffer(address, size, true); ${UNLOCK}`),
    at(
      PROCESS,
      'lock_acquire(&filesys_lock);',
    )(
      'if (filesys_lock.holder == cur) { self->exit_status = -1; sema_up(&self->exited); intr_disable(); return; }',
    ),
  ]),

  row(
    'syn-names',
    'lets go of the lock between finding a directory entry and filling it',
    'opening kept-',
    at(
      'filesys/directory.c',
      'dir_write(find_slot(NULL, &unused)',
    )(
      `int slot = find_slot(NULL, &unused); ${UNLOCK} ${DAWDLE} lock_acquire(&filesys_lock); dir_write(slot, &entry); return;`,
    ),
  ),
  row('syn-exec', 'has one variable for the outcome of every load', 'FAIL', [
    afterLoad('extern bool any_loaded; any_loaded = child->loaded;'),
    at(
      PROCESS,
      'if (!child->loaded) {\n    process_wait',
    )(`extern bool any_loaded; ${DAWDLE} child->loaded = any_loaded;`),
  ]),
];
