import * as z from 'zod'
import { PageChanges, PageState } from './pages.ts'

export const SyncedFolder = PageState.omit({ content: true, fields: true }).extend({
  id: z.string(),
  parent: z.string().describe('An id, or `top`.'),
  folderName: z.string(),
  hasDraft: z.boolean(),
})
export type SyncedFolder = z.infer<typeof SyncedFolder>

export const SyncedContents = z.object({
  id: z.string(),
  files: z.array(
    z.object({ name: z.string(), hash: z.string(), size: z.number(), etag: z.string().nullable() }),
  ),
  fields: PageState.shape.fields,
})
export type SyncedContents = z.infer<typeof SyncedContents>

export const ContentsRequest = z.strictObject({ ids: z.array(z.string()).max(1000) })

export const NewFolders = z.strictObject({
  parent: z.array(z.string()).describe('Folder names from the top.'),
  folders: z.array(PageChanges.extend({ folderName: z.string(), content: z.base64().optional() })).max(1000),
})
export type NewFolders = z.infer<typeof NewFolders>
