import { Command } from 'commander'
import { dataOption, examples, portNumber, storeOption } from '../options.ts'

export function serveCommand(): Command {
  return new Command('serve')
    .description('run the admin page, the public site and WebDAV on this machine')
    .addOption(dataOption())
    .option(
      '--port <n>',
      'the admin port; the site takes the next, and WebDAV the one after',
      portNumber(2),
      8080,
    )
    .option('--host <host>', 'the address to listen on', '127.0.0.1')
    .option('--empty', 'on the first start, leave out the starter site')
    .addOption(storeOption())
    .addHelpText(
      'after',
      examples('PAGEBOUGH_ADMIN_PASSWORD=correct-horse pagebough serve --data ./site-data'),
    )
    .action(async (options) => (await import('./serve.ts')).serve(options))
}
