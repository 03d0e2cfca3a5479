import { button } from './dom.js';

/** Switches between light and dark. Until it is pressed, the page follows the system. */
export function themeButton(): HTMLButtonElement {
  const { dataset } = document.documentElement;
  const prefersDark = matchMedia('(prefers-color-scheme: dark)');
  let isDark: boolean | undefined;
  const toggle = button('', 'Switch between light and dark', () => {
    isDark = dataset.theme !== 'dark';
    apply();
  });
  function apply(): void {
    dataset.theme = (isDark ?? prefersDark.matches) ? 'dark' : 'light';
    toggle.textContent = dataset.theme === 'dark' ? 'Light' : 'Dark';
    window.dispatchEvent(new Event('themechange'));
  }
  prefersDark.addEventListener('change', apply);
  apply();
  return toggle;
}
