// npm start: builds the site and serves it. Arguments go to the monte-carlo-lab command.

await import('./build.mjs');
await import('../bin/monte-carlo-lab.mjs');
