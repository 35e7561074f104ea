import * as z from 'zod'

export const Installation = z
  .object({
    id: z.string(),
    version: z.string(),
    site: z.string().describe('The public address.'),
    webdav: z.string().nullable().describe('Where WebDAV clients can connect directly, if anywhere.'),
    tunnel: z.string().describe('Where `pagebough dav` sends its requests.'),
    mostRequestBytes: z.number().nullable().describe('A larger file must go by a direct upload.'),
  })
  .meta({ id: 'Installation' })
export type Installation = z.infer<typeof Installation>

/** Where the other front doors are. Only an entry point knows. */
export type Addresses = Pick<Installation, 'site' | 'webdav' | 'tunnel'>
