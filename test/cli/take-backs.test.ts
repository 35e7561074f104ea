import { readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { C } from '../support/client.ts'
import { F } from '../support/dav-client.ts'
import { teamWith } from '../support/git.ts'
import { STORES } from '../support/stores.ts'
import { describeWith } from '../support/system-tool.ts'

const PRICES = '<H1>Fares</H1>\n<P>Adults pay ten euros.\n<P>Dogs ride free.\n'
const SITE = {
  [`fares/${F}`]: PRICES,
  [`about/${F}`]: '<p>About us</p>\n',
  [`jobs/${F}`]: '<p>We are hiring</p>\n',
  'page.yaml': 'order: [fares, about, jobs]\n',
  '_static/site.css': 'p { color: red }\nh1 { margin: 0 }\n',
}
const stoppedBy = (path, did = '\\w+') => ({
  ok: false,
  output: expect.stringMatching(
    new RegExp(
      `^Nothing was changed.*take back.*\\n  ${path}: ${did} by eve on \\d{4}-\\d\\d-\\d\\d \\d\\d:\\d\\d\\n`,
      's',
    ),
  ),
})

/** With the record out of git, Ann pulls what Eve did on a branch, and goes back to a main that lacks it. */
async function onStaleMain(evesWork, options) {
  const team = await teamWith(SITE, { tracksRecord: false, ...options })
  const { ann } = team
  await evesWork(team)
  ann.git('switch', '-qc', 'other')
  await ann.pull({ delete: true })
  ann.commit()
  ann.git('switch', '-q', 'main')
  return team
}

const EVES_WORK = [
  ['a changed word', ({ eve }) => eve.replace('fares', 'ten', 'twelve'), `fares/${F}`],
  ['an added paragraph', ({ eve }) => eve.replace('fares', /$/, '<p>No bikes</p>'), `fares/${F}`],
  ['a removed paragraph', ({ eve }) => eve.replace('fares', '<P>Dogs ride free.', ''), `fares/${F}`],
  [
    'a save that laid the page out anew',
    async ({ eve }) =>
      eve.api.ok('PATCH', await eve.urlOf('fares'), { content: PRICES.replace('ten', 'six') }),
    `fares/${F}`,
  ],
  ['a deleted page', ({ eve }) => eve.remove('jobs'), 'jobs/', 'deleted'],
  ['a renamed page', ({ eve }) => eve.save('jobs', { name: 'careers' }), 'jobs/', 'moved away'],
  ['a new page', ({ eve }) => eve.api.add('News', { content: '<p>Fresh news</p>' }), `news/${F}`],
  [
    'a new file',
    async ({ eve }) => eve.api.ok('PUT', `${await eve.urlOf('fares')}/files/a.pdf`, 'pdf'),
    'fares/a.pdf',
  ],
  [
    'a new order',
    async ({ eve }) =>
      eve.api.ok('POST', `${C}/order`, { ids: [(await eve.api.page('jobs')).id], move: 'top' }),
    'page.yaml',
    'the order changed',
  ],
]

describeWith('git', 'git', 'a push from a folder that has gone back', () => {
  test.each(EVES_WORK)('stops at %s, and a pull brings that back', async (_name, work, path, did) => {
    const { ann, api, live } = await onStaleMain(work)
    const stateOfServer = async () => [await api.outline(), await live('fares'), await api.trash()]
    const before = await stateOfServer()
    ann.replace('_static/site.css', 'red', 'blue')
    expect(await ann.push({ delete: true })).toEqual(stoppedBy(path, did))
    expect(await ann.pull({ prefer: 'server', delete: true })).toMatchObject({ ok: true })
    expect((await ann.push({ delete: true })).output).toMatch(
      /^update {2}_static\/site.css\nPushed 1 change [^\n]*$/,
    )
    expect([await stateOfServer(), (await ann.status()).output]).toEqual([before, 'Already up to date.'])
  })

  test.each(STORES)('stops though it has edits of its own on top, on %s', async (kind) => {
    const { ann, live } = await onStaleMain(EVES_WORK[0][1], { kind })
    ann.replace(`fares/${F}`, 'Dogs', 'Cats')
    expect(await ann.push()).toEqual(stoppedBy(`fares/${F}`))
    expect((await ann.status()).output).toMatch(/would take these back.*\n {2}fares.*eve/)
    await ann.push({ prefer: 'server' })
    expect(await live('fares')).toBe(PRICES.replace('ten', 'twelve').replace('Dogs', 'Cats'))
    await ann.pull()
    expect(ann.read(`fares/${F}`)).toBe(await live('fares'))
  })

  test('stops though it has changed the very same word, and goes through when told to', async () => {
    const { ann, live } = await onStaleMain(EVES_WORK[0][1])
    ann.replace(`fares/${F}`, 'ten', 'nine')
    expect(await ann.push()).toEqual(stoppedBy(`fares/${F}`))
    await ann.push({ prefer: 'local' })
    expect(await live('fares')).toContain('nine')
  })

  test('stops after a git restore of content, settings or a file', async () => {
    const { ann, eve, api } = await teamWith({
      ...SITE,
      'fares/page.yaml': 'title: Fares\nfields:\n  a: 1\n',
      'fares/list.pdf': '\0old',
    })
    await eve.replace('fares', 'ten', 'twelve')
    await eve.save('fares', { published: false, fields: { a: 2 } })
    await eve.api.ok('PUT', `${await eve.urlOf('fares')}/files/list.pdf`, '\0new')
    await ann.pull()
    ann.git('restore', 'site/fares')
    const { ok, output } = await ann.push()
    expect([ok, ...output.match(/(?<=^ {2})\S+: .*(?= by eve)/gm).sort()]).toEqual([
      false,
      'fares/list.pdf: changed',
      `fares/${F}: changed`,
      'fares/page.yaml: fields.a changed',
      'fares/page.yaml: published changed',
    ])
    expect((await ann.pull()).output).toMatch(/^There is nothing to pull, but the two sides differ/)
    expect((await api.page('fares')).published).toBe(false)
  })
})

describeWith('git', 'git', 'ordinary work', () => {
  test("may change an editor's words, delete their page, and revert one's own push", async () => {
    const { ann, eve, live } = await teamWith(SITE)
    await eve.replace('fares', 'ten', 'twelve')
    await eve.api.add('News', { content: '<p>Fresh news</p>' })
    await ann.pull()
    ann.commit()
    ann.replace(`fares/${F}`, 'twelve', 'fifteen')
    rmSync(join(ann.site, 'news'), { recursive: true })
    expect(await ann.push({ delete: true })).toMatchObject({ ok: true })
    ann.commit()
    ann.replace(`about/${F}`, 'us', 'them')
    await ann.push()
    ann.commit()
    ann.git('revert', '--no-edit', 'HEAD')
    expect(await ann.push()).toMatchObject({ ok: true })
    expect([await live('fares'), await live('news'), await live('about')]).toEqual([
      PRICES.replace('ten', 'fifteen'),
      undefined,
      SITE[`about/${F}`],
    ])
  })

  test('git merges the record of two pushes, and no side of it brings back what an editor undid', async () => {
    const { ann, eve, developer, live } = await teamWith(SITE)
    const bob = await developer('bob')
    const record = join(
      'site/.pagebough',
      readdirSync(join(bob.site, '.pagebough')).find((name) => name.endsWith('.jsonl')),
    )
    ann.replace(`fares/${F}`, 'ten', 'twenty')
    ann.write({ [`offer/${F}`]: '<p>Half price</p>' })
    bob.replace(`about/${F}`, 'us', 'Bob')
    for (const one of [ann, bob]) {
      await one.push()
      one.commit()
    }
    const bobsRecord = readFileSync(join(bob.folder, record))
    ann.git('push', '-q')
    bob.git('pull', '-q', '--no-rebase')
    await eve.replace('fares', 'twenty', 'ten')
    await eve.remove('offer')
    expect(await bob.push()).toMatchObject({
      ok: true,
      output: expect.stringMatching(/nothing to push.*fares.*\(eve on.*deleted offer\/ +\(eve on/s),
    })
    writeFileSync(join(bob.folder, record), bobsRecord)
    expect(await bob.push()).toEqual(stoppedBy('offer/', 'deleted'))
    await bob.push({ prefer: 'server' })
    expect([await live('fares'), await live('offer')]).toEqual([PRICES, undefined])
  })

  test("a released record is read with git's conflict markers in it", async () => {
    const { ann, live } = await teamWith(SITE)
    const file = join(
      ann.site,
      '.pagebough',
      readdirSync(join(ann.site, '.pagebough')).find((name) => name.endsWith('.jsonl')),
    )
    const asReleased = () => readFileSync(file, 'utf8').replace(/"revision":\d+,/g, '')
    const old = asReleased()
    ann.replace(`fares/${F}`, 'ten', 'six')
    await ann.push()
    writeFileSync(file, `<<<<<<< HEAD\r\n${old}=======\r\n${asReleased()}>>>>>>> theirs\r\n`)
    ann.replace(`fares/${F}`, 'six', 'seven')
    expect([(await ann.push()).ok, await live('fares')]).toEqual([true, PRICES.replace('ten', 'seven')])
  })

  test('CI that never commits the record can change a line again, and revert it', async () => {
    const { ann, developer, live } = await teamWith(SITE)
    const ci = await developer('ci')
    async function deploy() {
      ann.git('push', '-q')
      ci.git('checkout', '.')
      ci.git('pull', '-q')
      expect(await ci.push({ delete: true })).toMatchObject({ ok: true })
      return live('fares')
    }
    for (const [old, next] of [
      ['ten', 'six'],
      ['six', 'five'],
    ]) {
      ann.replace(`fares/${F}`, old, next)
      ann.commit()
      expect(await deploy()).toContain(next)
    }
    ann.git('revert', '--no-edit', 'HEAD')
    expect(await deploy()).toContain('six')
  })

  test("after a push from a branch, main says what differs, and a mirror lists others' work first", async () => {
    const { ann, eve, live } = await teamWith(SITE)
    ann.git('switch', '-qc', 'other')
    ann.replace(`fares/${F}`, 'ten', 'six')
    await ann.push()
    ann.commit()
    ann.git('switch', '-q', 'main')
    expect((await ann.push()).output).toMatch(
      /nothing to push.*on the server +changed fares\/main_content.html +\(ann on .*--mirror/s,
    )
    await eve.replace('about', 'us', 'Eve')
    await eve.api.add('News')
    const { ok, output } = await ann.push({ mirror: true })
    expect([ok, output.match(/^ {2}.*(?= on)/gm)]).toEqual([
      false,
      [`  about/${F}: changed by eve`, '  news/: added by eve'],
    ])
    await ann.push({ mirror: true, prefer: 'local' })
    expect([await live('fares'), await live('news'), (await ann.status()).output]).toEqual([
      PRICES,
      undefined,
      'Already up to date.',
    ])
  })

  test('with core.autocrlf a fresh clone has no changes, and an edit keeps the line ends on the server', async () => {
    const { developer, live, eve } = await teamWith(SITE)
    const bob = await developer('bob', '-c', 'core.autocrlf=true')
    expect([
      bob.read(`fares/${F}`).includes('\r\n'),
      (await bob.push()).output,
      (await bob.pull()).output,
    ]).toEqual([true, 'Already up to date.', 'Already up to date.'])
    bob.replace(`fares/${F}`, 'ten', 'six')
    await eve.replace('about', 'us', 'Eve')
    await bob.push()
    await bob.pull()
    expect([await live('fares'), bob.read(`about/${F}`), (await bob.status()).output]).toEqual([
      PRICES.replace('ten', 'six'),
      '<p>About Eve</p>\n',
      'Already up to date.',
    ])
  })

  test('status names each side and its author, shows the text, and writes nothing', async () => {
    const { ann, eve } = await teamWith(SITE)
    await eve.replace('fares', 'ten', 'twelve')
    await eve.save('about', { title: 'Us' })
    ann.replace('_static/site.css', 'red', 'blue')
    renameSync(join(ann.site, 'jobs'), join(ann.site, 'work'))
    const before = ann.git('status', '--porcelain')
    const { output } = await ann.status({ diff: true })
    expect(
      output
        .replace(/ on \d[^)]*/g, '')
        .split('\n\n')[0]
        .split('\n'),
    ).toEqual([
      'Changed here:',
      '  changed _static/site.css',
      '  moved   work/',
      'Changed on the server:',
      '  changed about/page.yaml  (eve)',
      `  changed fares/${F}  (eve)`,
    ])
    expect(output).toMatch(
      /\n-p \{ color: red \}\n\+p \{ color: blue \}.*\n-title: about\n\+title: Us.*\n\+<P>Adults pay twelve/s,
    )
    expect(ann.git('status', '--porcelain')).toBe(before)
  })
})
