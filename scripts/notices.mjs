import fs from 'node:fs';
import path from 'node:path';

/** Those that ask for no more than a notice. */
const PERMITTED = /^(MIT|ISC|0BSD|BSD-[23]-Clause|Apache-2\.0|BlueOak-1\.0\.0|CC-BY-4\.0)$/;
/** Ported from CSparse, and under the LGPL whatever mathjs's own licence says. */
const LGPL_SOURCE = /mathjs\/.*\/algebra\/sparse\/cs\w+\.js$/;
const NOTICE_FILE = /^(licen[cs]e|notice|copyright)/i;
const RULE = '-'.repeat(80);

/** The licences of the packages that the given sources belong to. Throws if one may not be bundled. */
export function noticesOf(sources) {
  const barred = sources.find((source) => LGPL_SOURCE.test(source));
  if (barred)
    throw new Error(`${barred} is under the LGPL, and must not be bundled. Import only what is needed from mathjs.`);
  const folders = new Set(sources.flatMap((source) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(source)?.[0] ?? []));
  const notices = [...new Set([...folders].map(noticeOf))].sort();
  return ['Saddle bundles parts of these packages, under their own licences.\n', ...notices].join(`\n${RULE}\n`);
}

function noticeOf(folder) {
  const manifest = JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));
  const { name, version, author, license = manifest.licenses?.[0].type } = manifest;
  if (!PERMITTED.test(license)) throw new Error(`${name} is under '${license}', which is not known to allow bundling.`);
  const files = fs.readdirSync(folder).filter((file) => NOTICE_FILE.test(file));
  const texts = files.map((file) => fs.readFileSync(path.join(folder, file), 'utf8').trim());
  const credit = author ? `, by ${author.name ?? author}` : '';
  return `${[`${name} ${version} (${license})${credit}`, ...texts].join('\n\n')}\n`;
}
