// The shell's imports run one way. Imports of types count too, which ESLint's rules against cycles overlook.

/** Each folder of www may import only those after it. */
const LAYERS = [
  'page',
  'explore',
  'dialogs',
  'teaching',
  'results',
  'figures',
  'controls',
  'files',
  'lab',
  'engine',
  'host',
  'workers',
  'ui',
  'common',
];
/** They hold no code of the shell's own. */
const ASSETS = ['wasm', 'lessons', 'styles'];

const within = (folders) => `^www/(${folders.join('|')})/`;

export default {
  forbidden: [
    { name: 'no-cycle', from: {}, to: { circular: true } },
    // An import that is not followed could hide a cycle.
    { name: 'no-unresolved', from: {}, to: { couldNotResolve: true, pathNot: '^virtual:' } },
    ...LAYERS.map((folder, index) => ({
      name: `${folder}-imports-downwards`,
      from: { path: within([folder]) },
      to: { path: '^www/', pathNot: within([...LAYERS.slice(index), ...ASSETS]) },
    })),
    {
      name: 'no-unlisted-folder',
      from: {},
      to: { path: '^www/.+/', pathNot: within([...LAYERS, ...ASSETS]) },
    },
    {
      name: 'running-lab-has-no-view',
      from: { path: within(['lab', 'engine', 'workers']) },
      to: { path: within(['ui']) },
    },
  ].map((rule) => ({ ...rule, severity: 'error' })),
  options: {
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    doNotFollow: { path: ['node_modules', '^www/wasm/'] },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'types', 'default'] },
  },
};
