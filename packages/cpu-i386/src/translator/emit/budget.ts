/**
 * One check of the budget pays for this many instructions, which is more than a block has.
 * Translated code runs only while more than this are left, so it never uses the last.
 */
export const ALLOWANCE = 40;
