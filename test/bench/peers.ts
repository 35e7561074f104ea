import { execFileSync } from 'node:child_process'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { expect, onTestFinished } from 'vitest'
import { ADMIN_PASSWORD } from '../support/client.ts'
import { start, testFolder } from '../support/command.ts'
import { writeSite } from '../support/folders.ts'

const APACHE_MODULES = 'mpm_event auth_basic authn_core authn_file authz_core authz_user dav dav_fs'

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address()
  await once(server.close(), 'close')
  return port
}

async function whenUp(port) {
  const url = `http://127.0.0.1:${port}`
  await expect.poll(async () => (await fetch(url)).status).toBe(401)
  return url
}

/** Apache's `mod_dav` with no other modules than it needs, serving `files` at `/pages/`. */
export async function startApache(files) {
  const [home, port] = [testFolder(), await freePort()]
  writeSite(join(home, 'root/pages'), files)
  execFileSync('htpasswd', ['-bc', join(home, 'users'), 'admin', ADMIN_PASSWORD], { stdio: 'ignore' })
  const isRoot = process.getuid() === 0
  const lines = [
    ...APACHE_MODULES.split(' ').map(
      (name) => `LoadModule ${name}_module /usr/lib/apache2/modules/mod_${name}.so`,
    ),
    ...(isRoot ? ['User nobody', 'Group nogroup'] : []),
    ...[
      'ServerName localhost',
      `Listen 127.0.0.1:${port}`,
      'PidFile pid',
      'ErrorLog errors',
      'DavLockDB locks',
    ],
    ...['MaxKeepAliveRequests 0', 'KeepAliveTimeout 600', 'DocumentRoot root'],
    ...[
      '<Location />',
      'Dav On',
      'AuthType Basic',
      'AuthName dav',
      'AuthUserFile users',
      'Require valid-user',
    ],
    '</Location>',
  ]
  writeFileSync(join(home, 'apache.conf'), `${lines.join('\n')}\n`)
  if (isRoot) execFileSync('chown', ['-R', 'nobody', home])
  const apache = start('/usr/sbin/apache2', ['-d', home, '-f', 'apache.conf', '-DFOREGROUND'], {
    detached: true,
  })
  // Only a signal that it can catch ends its children too.
  onTestFinished(async () => {
    apache.child.kill()
    await apache.ended
  })
  return whenUp(port)
}

/** `rclone serve webdav`, serving `files` at `/pages/`. */
export async function startRclone(files) {
  const [home, port] = [testFolder(), await freePort()]
  writeSite(join(home, 'pages'), files)
  const login = ['--user', 'admin', '--pass', ADMIN_PASSWORD]
  start('rclone', ['serve', 'webdav', home, '--config', '', '--addr', `127.0.0.1:${port}`, ...login])
  return whenUp(port)
}
