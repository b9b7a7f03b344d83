// In order, since browsers also claim the names that follow their own.
const BROWSERS = {
  Edge: /Edg\w*\//,
  Opera: /OPR\//,
  Firefox: /Firefox|FxiOS/,
  Chrome: /Chrom|CriOS/,
  Safari: /Safari/,
};
const SYSTEMS = {
  Android: /Android/,
  iOS: /iPhone|iPad/,
  Windows: /Windows/,
  macOS: /Mac OS/,
  ChromeOS: /CrOS/,
  Linux: /Linux/,
};

export function describeBrowser(userAgent: string): string | undefined {
  const find = (names: Record<string, RegExp>) =>
    Object.entries(names).find(([, sign]) => sign.test(userAgent))?.[0];
  const [browser, system] = [find(BROWSERS), find(SYSTEMS)];
  return browser && system ? `${browser} on ${system}` : browser;
}

/** A name that people recognise for a User-Agent header. */
export const describeDevice = (userAgent: string): string =>
  describeBrowser(userAgent) ?? (userAgent.slice(0, 60) || "Unknown device");
