import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

export default defineConfig(
  { ignores: ['target', 'dist', 'www/wasm', 'test-results'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    files: ['www/**', 'scripts/**', 'bin/**', 'benches/**', 'vite.config.ts'].map((place) => [
      place,
      '**/*.{ts,mjs}',
    ]),
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      // tsc checks names, in the scripts too.
      'no-undef': 'off',
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  { files: ['www/**/*.ts'], rules: { '@typescript-eslint/explicit-function-return-type': 'error' } },
);
