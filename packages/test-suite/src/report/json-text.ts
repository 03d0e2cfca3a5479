/**
 * JSON that is safe to show on a terminal, and to paste into a page's script. It is all ASCII, so
 * that a shell which recodes what it redirects, as PowerShell does, cannot garble a name.
 */
export function jsonText(value: unknown, indent?: number): string {
  return JSON.stringify(value, undefined, indent).replace(
    /[^\n -~]|</g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
