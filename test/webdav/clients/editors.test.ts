import { describe, expect, test } from 'vitest'
import { A, NEW, withPage } from '../../support/about-page.ts'
import { F } from '../../support/dav-client.ts'
import { STORES } from '../../support/stores.ts'

describe.each(STORES)('on %s', (kind) => {
  const SAFE = `${F}.sb-515b24a2-00Ug5l`
  test.each([
    [
      'TextEdit and Word',
      [
        `MKCOL ${SAFE} 201`,
        `PUT ${SAFE}/${F} ${NEW} 201`,
        `MOVE ${F} ${SAFE}/old 201`,
        `MOVE ${SAFE}/${F} ${F} 201`,
        `DELETE ${SAFE} 204`,
      ],
    ],
    [
      'vim and Emacs',
      [
        `PUT .${F}.swp x 201`,
        'PUT 4913 201',
        'DELETE 4913 204',
        `MOVE ${F} ${F}~ 201`,
        `GET ${F} 404`,
        `PUT ${F} ${NEW} 201`,
        `DELETE ${F}~ 204`,
        `DELETE .${F}.swp 204`,
      ],
    ],
    [
      'JetBrains',
      [
        `PUT ${F}___jb_tmp___ ${NEW} 201`,
        `MOVE ${F} ${F}___jb_old___ 201`,
        `MOVE ${F}___jb_tmp___ ${F} 201`,
        `DELETE ${F}___jb_old___ 204`,
      ],
    ],
    ['sed, gedit and Cyberduck', [`PUT sedQ3xk9Z ${NEW} 201`, `MOVE sedQ3xk9Z ${F} 204`]],
    ['a git checkout', [`DELETE ${F} 204`, `PUT ${F} 201`, `PUT ${F} ${NEW} 204`]],
  ])('a save by %s is one revision of the same page, with no gap on the site', async (_client, steps) => {
    const { dav, api, expectNoGap, expectPrivate, expectPage } = await withPage(kind)
    await dav.replay(A, steps, async () => {
      await expectNoGap()
      await expectPrivate(
        F,
        `${F}~`,
        `.${F}.swp`,
        `${F}___jb_tmp___`,
        `${F}___jb_old___`,
        'sedQ3xk9Z',
        `${SAFE}/${F}`,
      )
      expect(await api.outline()).toBe('about')
    })
    await expectPage(NEW)
    expect(await dav.list(A)).toEqual([F])
  })

  test("Office's lock dies with the file", async () => {
    const { dav, expectNoGap, expectPage } = await withPage(kind)
    await dav.replay(A, [`PUT ${F} 204`], expectNoGap)
    await dav.ok('DELETE', A + F, undefined, (await dav.lock(A + F)).held)
    await dav.replay(A, [`PUT ${F} ${NEW} 201`])
    expect((await dav.lock(A + F)).status).toBe(200)
    await expectPage(NEW)
  })
})
