import js from '@eslint/js';
import globals from 'globals';
import ts from 'typescript-eslint';

/** Each folder of core/, and the others that it may import. See docs/architecture.md. */
const LAYERS = {
  base: [],
  linalg: ['base'],
  model: ['base', 'linalg'],
  formats: ['base', 'linalg', 'model'],
  language: ['base', 'linalg', 'model', 'formats'],
  solver: ['base', 'linalg', 'model'],
  analysis: ['base', 'linalg', 'model', 'solver'],
  commands: ['base', 'linalg', 'model', 'formats', 'language', 'solver', 'analysis'],
  report: ['base', 'linalg', 'model', 'formats', 'solver', 'analysis', 'commands'],
  service: ['base', 'linalg', 'model', 'formats', 'language', 'solver', 'analysis', 'commands', 'report'],
};
const SHELLS = ['runtime', 'library', 'cli', 'client', 'server', 'media'];

function layerRule([layer, allowed]) {
  const barred = [...Object.keys(LAYERS).filter((other) => other !== layer && !allowed.includes(other)), ...SHELLS];
  const patterns = [
    { regex: '^(node:|vscode$)', message: 'core/ runs without Node or VS Code.' },
    {
      regex: `^(\\.\\./)+(${barred.join('|')})/`,
      message: `core/${layer} may import only: ${allowed.join(', ') || 'itself'}.`,
    },
  ];
  return { files: [`core/${layer}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default ts.config(
  { ignores: ['dist/', '.tools/', '**/*.generated.ts', 'core/linalg/assembly/'] },
  js.configs.recommended,
  ts.configs.strict,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/consistent-type-imports': ['error', { fixStyle: 'inline-type-imports' }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  ...Object.entries(LAYERS).map(layerRule),
  { files: ['test/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
);
