import js from '@eslint/js';
import globals from 'globals';
import ts from 'typescript-eslint';

/** The folders of core/. Each imports only from those before it: see docs/architecture.md. */
const LAYERS = [
  'base',
  'numeric',
  'linalg',
  'model',
  'kkt',
  'formats',
  'language',
  'structure',
  'certificate',
  'reformulate',
  'engines',
  'solve',
  'analysis',
  'commands',
  'workbench',
  'report',
  'service',
];
/** These know a model only as a flat problem. */
const WITHOUT_SYNTAX = ['structure', 'certificate', 'reformulate', 'engines', 'solve', 'analysis'];
/** These see sessions and paths. Of `engines/` they may import only what is named here. */
const ENGINES_ALLOWED = {
  analysis: ['smoothed/'],
  commands: ['smoothed/', 'context'],
  workbench: ['smoothed/', 'context'],
};
const SHELLS = ['runtime', 'library', 'cli', 'client', 'server', 'media'];

function layerRule(layer, rank) {
  const syntax = WITHOUT_SYNTAX.includes(layer) ? ['formats', 'language'] : [];
  const allowed = LAYERS.slice(0, rank).filter((other) => !syntax.includes(other));
  const barred = [...LAYERS.slice(rank + 1), ...syntax, ...SHELLS];
  const patterns = [
    { regex: '^(node:|vscode$)', message: 'core/ runs without Node or VS Code.' },
    {
      // The workbench asks each kind of picture, before the solve, whether it can be drawn.
      regex: `^(\\.\\./)+(${barred.join('|')})/${layer === 'workbench' ? '(?!pictures/)' : ''}`,
      message: `core/${layer} may import only: ${allowed.join(', ') || 'itself'}.`,
    },
  ];
  patterns.push({ regex: '/status/given$', importNames: ['given'], message: 'Only solve/status gives a status.' });
  const rules = { 'no-restricted-imports': ['error', { patterns }] };
  if (layer in ENGINES_ALLOWED) {
    const message = `core/${layer} works through sessions and paths, and knows no engine but the smoothed one.`;
    patterns.push({ regex: `^(\\.\\./)+engines/(?!${ENGINES_ALLOWED[layer].join('|')})`, message });
    const selector = "MemberExpression[object.name=/^(solver|session)$/][property.name='state']";
    rules['no-restricted-syntax'] = ['error', { selector, message }];
  }
  return { files: [`core/${layer}/**`], rules };
}

const RUNTIME_PATTERNS = [
  {
    regex: `^(\\.\\./)+(${SHELLS.slice(1).join('|')})/`,
    message: 'runtime/ serves the shells, and imports none of them.',
  },
];

export default ts.config(
  { ignores: ['dist/', '.tools/', '**/*.generated.ts', 'core/**/assembly/'] },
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
  ...LAYERS.map(layerRule),
  { files: ['runtime/**'], rules: { 'no-restricted-imports': ['error', { patterns: RUNTIME_PATTERNS }] } },
  { files: ['test/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
);
