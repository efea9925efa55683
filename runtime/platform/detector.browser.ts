import type * as Detector from 'jschardet';

declare function importScripts(url: string): void;
declare const jschardet: typeof Detector;

/** The editor's workers call this, and they may block. A page with the library has no detector. */
export function loadDetector(): typeof Detector {
  if (typeof SADDLE_FOLDER === 'undefined') throw new Error('it is not UTF-8. Name its encoding, such as windows-1252');
  if (typeof jschardet === 'undefined') importScripts(`${SADDLE_FOLDER}jschardet.js`);
  return jschardet;
}
