import { afterAll, afterEach, beforeAll, expect } from 'vitest'
import { openAdmin } from './browser.ts'
import { F } from './dav-client.ts'
import { pageOpener } from './editor-driver.ts'
import { freshServer } from './server.ts'

/** A page whose content a developer put over WebDAV, open in the admin page of the editor `eve`. */
export async function editing(content, { user = 'eve', before = async () => {}, ...serverOptions } = {}) {
  const server = await freshServer('embedded', serverOptions)
  const { api, dav, urls } = server
  await api.user('eve', 'editor')
  const { id } = await api.add('Tours')
  const file = `/pages/tours/${F}`
  await dav.ok('PUT', file, content)
  await before({ ...server, id, file })
  const ui = await openAdmin(urls.admin, `/c/pages/pages/${id}`, { user })
  return { ...server, ui, id, file, stored: () => dav.ok('GET', file) }
}

/** One server and one admin page for a whole suite. `open(content)` shows a new page in it. */
export function editingMany() {
  const admin = {}
  const cleanups = []
  const onFinished = (cleanup) => cleanups.unshift(cleanup)
  beforeAll(async () => {
    const server = await freshServer('embedded', { onFinished })
    await server.api.user('eve', 'editor')
    const ui = await openAdmin(server.urls.admin, '/', { user: 'eve', onFinished })
    Object.assign(admin, { ...server, ui, open: pageOpener(server, ui) })
  })
  afterEach(() => expect(admin.ui.faults.splice(0)).toEqual([]))
  afterAll(async () => {
    for (const cleanup of cleanups) await cleanup()
  })
  return admin
}
