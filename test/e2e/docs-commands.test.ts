import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { ADMIN_PASSWORD, C } from '../support/client.ts'
import { ROOT, run, start, testFolder } from '../support/command.ts'
import { F } from '../support/dav-client.ts'
import { writeSite } from '../support/folders.ts'
import { GIT_ENV, gitIn } from '../support/git.ts'
import { freshServer } from '../support/server.ts'
import { describeWith } from '../support/system-tool.ts'

/** The shell examples of a page, by the heading that each stands under. */
function examplesIn(page) {
  const sections = readFileSync(join(ROOT, 'docs', page), 'utf8').split(/^#+ /m)
  const examples = sections.flatMap((section) =>
    [...section.matchAll(/```sh\n(.*?)```/gs)].map(([, script]) => [section.split('\n')[0], script]),
  )
  expect(new Set(examples.map(([heading]) => heading)).size).toBe(examples.length)
  return Object.fromEntries(examples)
}

const [SYNC, WEBDAV] = [examplesIn('sync.md'), examplesIn('webdav.md')]

/** A shell in which only the addresses differ from the page's, and `npx pagebough` is the built command. */
async function reader() {
  const server = await freshServer()
  const { api, urls } = server
  await api.add('About', { content: '<p>About us</p>' })
  const [cwd, HOME] = [testFolder(), testFolder()]
  writeFileSync(
    join(HOME, 'npx'),
    `#!/bin/sh\nshift\nexec '${process.execPath}' '${ROOT}/dist/cli/main.js' "$@"\n`,
    { mode: 0o755 },
  )
  const { token } = await api.ok('POST', '/api/tokens', { name: 'docs' })
  const env = {
    ...GIT_ENV,
    HOME,
    XDG_CONFIG_HOME: HOME,
    XDG_RUNTIME_DIR: HOME,
    PATH: `${HOME}:${process.env.PATH}`,
    TOKEN: token,
    PASSWORD: ADMIN_PASSWORD,
  }
  const local = (script) =>
    script
      .replaceAll('https://admin.example.com', urls.admin)
      .replaceAll('127.0.0.1:8082', new URL(urls.webdav).host)
  const options = (more) => ({ cwd, env: { ...env, ...more }, input: `admin\n${ADMIN_PASSWORD}\n` })
  async function follow(script, { inside = [], ...more } = {}) {
    const [program, ...args] = [...inside, 'sh', '-ec', local(script)]
    const { status, output } = await run(program, args, options(more))
    expect(status, output).toBe(0)
    return output
  }
  return {
    ...server,
    cwd,
    token,
    follow,
    begin: (script) => start('sh', ['-ec', local(script)], { ...options(), detached: true }),
  }
}

test('each example of the two pages is followed below', () => {
  expect([Object.keys(SYNC), Object.keys(WEBDAV)]).toEqual([
    ['Pull and push', "Others' work", 'Making the server match', 'In CI', 'Taking a push back'],
    ['rclone', 'gio', 'On AWS', 'Page properties'],
  ])
})

describeWith('git', 'git', 'docs/sync.md', () => {
  test('works as printed, from the first pull to a revert', async () => {
    const { cwd, follow, api, token } = await reader()
    const [git, origin] = [gitIn(cwd), testFolder()]
    gitIn(origin)('init', '-q', '--bare')
    git('clone', '-q', origin, '.')
    const content = async () => (await api.page('about')).content
    function commit(files) {
      writeSite(cwd, files)
      git('add', '-A')
      git('commit', '-qm', 'Work')
    }
    expect(await follow(SYNC['Pull and push'])).toContain('Already up to date.')
    commit({})
    git('push', '-qu', 'origin', 'HEAD')

    await follow(SYNC['In CI'], { PAGEBOUGH_TOKEN: token })
    commit({ [`site/about/${F}`]: '<p>About them</p>' })
    await follow(SYNC['In CI'], { PAGEBOUGH_TOKEN: token })
    expect([await content(), git('status', '--porcelain')]).toEqual(['<p>About them</p>', ''])
    await follow(SYNC['Taking a push back'], { COMMIT: 'HEAD~1' })
    expect(await content()).toBe('<p>About us</p>')

    const edit = async (text) =>
      api.ok('PATCH', `${C}/pages/${(await api.page('about')).id}`, { content: text })
    await edit('<p>About Eve</p>')
    await follow('npx pagebough pull site && git restore site/about')
    await follow(SYNC["Others' work"])
    expect([await content(), readFileSync(join(cwd, 'site/about', F), 'utf8')]).toEqual([
      '<p>About Eve</p>',
      '<p>About Eve</p>',
    ])
    await api.add('Extra')
    await follow(SYNC['Making the server match'])
    expect(await api.outline()).toBe('about')
  })
})

describeWith('rclone', 'rclone', 'the rclone lines of docs/webdav.md', () => {
  test('work as printed, apply page.yaml, and then find nothing to transfer', async () => {
    const { cwd, follow, api, site } = await reader()
    const pages = Object.fromEntries([...'abcd'].map((name) => [`${name}/${F}`, name]))
    writeSite(join(cwd, 'my-site'), {
      ...pages,
      'page.yaml': 'order: [d, b, a, c]\n',
      'b/page.yaml': 'Title: Bee\r\npublished: false\r\n',
      'c/page.yaml': 'flag: Odd',
    })
    await follow(WEBDAV.rclone)
    expect([await api.outline(), (await api.page('b')).title, (await site.get('/b/')).status]).toEqual([
      'd b a c',
      'Bee',
      404,
    ])
    expect(await follow('rclone sync -v ./my-site site:')).toContain('nothing to transfer')
  })
})

describeWith(
  'dbus-run-session',
  'gvfs-backends libglib2.0-bin dbus',
  'the gio lines of docs/webdav.md',
  () => {
    test('create, edit and rename a page', async () => {
      const { cwd, follow, api } = await reader()
      writeSite(cwd, { 'news.html': '<p>First</p>' })
      await follow(WEBDAV.gio, {
        inside: ['dbus-run-session', '--'],
        GVFS_DISABLE_FUSE: '1',
        GIO_USE_VOLUME_MONITOR: 'unix',
      })
      const page = await api.page('latest-news')
      expect([page.title, page.content, (await api.revisions(page.id)).length]).toEqual([
        'Latest News',
        '<p>Second</p>\n',
        2,
      ])
    })
  },
)

describeWith('curl', 'curl', 'the other lines of docs/webdav.md', () => {
  test('set a position, and start the bridge', async () => {
    const { follow, begin, api } = await reader()
    await api.ok('POST', `${C}/order`, { ids: [(await api.add('Home')).id], move: 'top' })
    await follow(WEBDAV['Page properties'])
    expect(await api.outline()).toBe('about home')

    const bridge = begin(WEBDAV['On AWS'])
    try {
      const [, address, password] = await bridge.waitFor(/Address +(\S+)\n.*\n +Password +(\S+)\n/)
      expect(await follow(`curl -sSf -u 'pagebough:${password}' ${address}pages/about/${F}`)).toBe(
        '<p>About us</p>',
      )
    } finally {
      process.kill(-bridge.child.pid, 'SIGKILL')
    }
  })
})
