import path, { type PlatformPath } from 'node:path';

/** On Windows, neither the kind of slash nor the letter case matters. */
export function isSamePath(a: string, b: string, platform: PlatformPath = path): boolean {
  return a === b || platform.relative(a, b) === '';
}
