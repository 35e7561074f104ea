import { openAdmin } from './browser.ts'
import { F } from './dav-client.ts'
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
