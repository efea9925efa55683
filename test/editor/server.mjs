import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { findPrograms } from './programs.mjs';

const SETTINGS = {
  'workbench.colorTheme': 'Dark Modern',
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.reduceMotion': 'on',
  'chat.disableAIFeatures': true,
  'telemetry.telemetryLevel': 'off',
  'extensions.autoCheckUpdates': false,
  'extensions.autoUpdate': false,
  'extensions.ignoreRecommendations': true,
  'git.enabled': false,
  'files.autoSave': 'off',
  'files.hotExit': 'off',
  'editor.minimap.enabled': false,
  'security.workspace.trust.startupPrompt': 'never',
};

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, content);
  }
}

function addressOf(child, exited) {
  return new Promise((resolve, reject) => {
    let log = '';
    child.stdout.on('data', (data) => {
      const match = /listening on (http:\/\/127\.0\.0\.1:\d+)\//.exec((log += data));
      if (match) resolve(match[1]);
    });
    exited.then(() => reject(new Error(`code-server exited:\n${log}`)));
  });
}

/** Starts code-server on loopback, in a folder of its own, with nothing installed but `saddle.vsix` and the files of any `extensions`. */
export async function startServer({ trusted = true, installs = true, extensions = {} } = {}) {
  const { codeServer, missing } = findPrograms();
  if (missing.length > 0) throw new Error(`Not found: ${missing.join('; ')}`);
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'saddle-editor-')));
  writeFiles(root, { 'data/User/settings.json': JSON.stringify(SETTINGS), 'config.yaml': 'auth: none\n' });
  writeFiles(`${root}/extensions`, extensions);
  const env = {
    ...process.env,
    // The launcher runs whichever `node` comes first.
    PATH: path.dirname(codeServer) + path.delimiter + process.env.PATH,
    EXTENSIONS_GALLERY: '{}',
    XDG_DATA_HOME: path.join(root, 'xdg'),
  };
  const folders = [
    '--config',
    `${root}/config.yaml`,
    '--user-data-dir',
    `${root}/data`,
    '--extensions-dir',
    `${root}/extensions`,
  ];
  // The launcher splits its arguments at spaces, which the checkout's path may hold.
  fs.copyFileSync('saddle.vsix', `${root}/saddle.vsix`);
  if (installs) execFileSync(codeServer, [...folders, '--install-extension', `${root}/saddle.vsix`], { env });
  const flags = [
    '--bind-addr',
    '127.0.0.1:0',
    '--auth',
    'none',
    '--disable-telemetry',
    '--disable-update-check',
    '--disable-getting-started-override',
    '--disable-proxy',
    ...(trusted ? ['--disable-workspace-trust'] : []),
  ];
  const child = spawn(codeServer, [...folders, ...flags], { env, detached: true, stdio: ['ignore', 'pipe', 'ignore'] });
  const exited = once(child, 'close');

  async function stop() {
    // Its own process group: the launcher, the server and the extension hosts.
    if (child.exitCode === null) process.kill(-child.pid, 'SIGKILL');
    await exited;
    fs.rmSync(root, { recursive: true, force: true, maxRetries: 10 });
  }
  return { origin: await addressOf(child, exited), root, stop };
}
