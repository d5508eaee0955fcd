// Builds the library and the command line into dist/lib, and the page into dist/app.
import { execSync } from 'node:child_process';
import { rmSync } from 'node:fs';

// Standard output stays clean, since `npm pack` prints the tarball's name there.
const run = (command) => execSync(command, { stdio: ['ignore', 2, 2] });

run('node scripts/install.js');
rmSync('dist', { recursive: true, force: true });
run('npx --no-install tsc --project tsconfig.library.json');
run('node scripts/build-cli.js');
run('npx --no-install vite build --logLevel warn');
