import { randomBytes } from 'node:crypto'
import { mkdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { ADMIN_PASSWORD, C } from '../support/client.ts'
import { run, testFolder } from '../support/command.ts'
import { F } from '../support/dav-client.ts'
import { expectLitmusPasses } from '../support/litmus.ts'
import { freshServer } from '../support/server.ts'
import { STORES } from '../support/stores.ts'
import { describeWith } from '../support/system-tool.ts'

describeWith('litmus', 'litmus', 'litmus', () => {
  test.each(STORES)('passes 104 of 104 with no warnings on %s', async (kind) => {
    const { urls, errors } = await freshServer(kind)
    await expectLitmusPasses(`${urls.webdav}/pages/`, 'admin', ADMIN_PASSWORD)
    expect(errors).toEqual([])
  })
})

describeWith('cadaver', 'cadaver', 'cadaver', () => {
  test('edits a page, and sees an edit from the API', async () => {
    const { urls, api } = await freshServer()
    const page = await api.add('about', { content: '<p>old</p>' })
    const HOME = testFolder()
    writeFileSync(
      join(HOME, '.netrc'),
      `machine 127.0.0.1 login admin password ${(await api.ok('POST', '/api/tokens', { name: 'x' })).token}\n`,
    )
    const cadaver = (input) =>
      run('cadaver', [`${urls.webdav}/pages/about/`], {
        input,
        env: { HOME, EDITOR: 'sleep 1; sed -i s/old/new/' },
      })

    expect((await cadaver(`edit ${F}\n`)).output).toMatch(/Locking.*succeeded.*Unlocking.*succeeded/s)
    expect((await api.page('about')).content).toBe('<p>new</p>')
    expect((await api.revisions(page.id))[0].door).toBe('webdav')

    await api.ok('PATCH', `${C}/pages/${page.id}`, { content: '<p>from the API</p>' })
    await cadaver(`get ${F} ${HOME}/got\n`)
    expect(readFileSync(join(HOME, 'got'), 'utf8')).toBe('<p>from the API</p>')
  })
})

describeWith('rclone', 'rclone', 'rclone', () => {
  test.each(STORES)('syncs a site with awkward names, exactly and only once, on %s', async (kind) => {
    const { urls, api, index } = await freshServer(kind)
    const folder = testFolder()
    const write = (path, bytes) => {
      mkdirSync(dirname(join(folder, path)), { recursive: true })
      writeFileSync(join(folder, path), bytes)
    }
    for (const page of ['About Us', 'About Us/Team', 'C++', 'C#', '100%', 'Über uns']) {
      write(`${page}/${F}`, `<h1>${page}\r\n<p>unclosed <b>`)
      write(`${page}/photo #1.png`, randomBytes(5000))
    }
    for (const path of ['.gitignore', '.git/refs/heads/main', '_static/css/site.css', 'About Us/.hidden'])
      write(path, path)
    write('_static/empty.txt', '')
    write('_static/large.bin', randomBytes(5_000_000))

    const env = {
      RCLONE_CONFIG: join(testFolder(), 'rclone.conf'),
      RCLONE_WEBDAV_URL: `${urls.webdav}/pages`,
      RCLONE_WEBDAV_VENDOR: 'owncloud',
      RCLONE_WEBDAV_USER: 'admin',
      RCLONE_WEBDAV_PASS: (await run('rclone', ['obscure', ADMIN_PASSWORD])).stdout.trim(),
    }
    async function rclone(...args) {
      const { status, output } = await run('rclone', [...args, '-v', '--retries=1', folder, ':webdav:'], {
        env,
      })
      expect([status, output]).toEqual([0, expect.not.stringContaining('ERROR')])
      return output
    }
    await rclone('sync')
    expect(await rclone('check', '--download')).toMatch(/0 differences found.* 18 matching files/s)
    expect(await rclone('check')).not.toContain('could not be checked')
    expect(await rclone('sync')).toMatch(/nothing to transfer/)

    const { pages } = await index()
    expect(pages.map(({ label }) => label).sort()).toEqual(['100', 'about-us', 'c', 'c-2', 'uber-uns'])
    expect(pages.map(({ title }) => title).sort()).toEqual(['100%', 'About Us', 'C#', 'C++', 'Über uns'])

    write(`100%/${F}`, '<h1>200%\r\n<p>unclosed <b>')
    utimesSync(join(folder, `100%/${F}`), 1e9, 1e9)
    await rclone('sync')
    expect((await api.page('100')).content).toContain('200%')
  })
})
