import { containerOfHost } from '../core/containers/hosts.ts'
import type { Core } from '../core/core.ts'
import { readText } from '../core/files/bytes.ts'
import { escapeText } from '../core/html/escape.ts'
import { isWholeDocument } from '../core/html/whole-document.ts'
import { keys } from '../core/keys.ts'
import { readBody, stateOf } from '../core/pages/body.ts'
import { withDraft } from '../core/pages/draft-changes.ts'
import { pageById } from '../core/pages/find-page.ts'
import { describeProblem } from '../core/problem.ts'
import { findPublicFile, findPublicPage, findServableFile } from '../core/public/follow-address.ts'
import { readPreview } from '../core/public/preview.ts'
import { openSource, type Source } from '../core/scope.ts'
import type { Rendered } from '../core/templates/render.ts'
import type { Subject } from '../core/templates/variables.ts'
import { addressOf, idOf } from '../core/tree/trail.ts'
import { type HttpContext, hostOf, originOf, rawPathOf } from '../http/connection.ts'
import type { Report } from '../http/failures.ts'
import { sendFile } from '../http/send-file.ts'
import { movedTo, notFound, partsOf, sendFound, sendText, usablePartsOf } from './responses.ts'
import { sitemapNamed } from './sitemap.ts'

const HTML = 'text/html; charset=utf-8'

/** The address is the permission, so it must not be kept, passed on or listed. */
const PREVIEW_HEADERS = {
  'Cache-Control': 'no-store',
  'Referrer-Policy': 'no-referrer',
  'X-Robots-Tag': 'noindex',
}

/** A site that uses only the JSON never loads Liquid. */
const templates = () => import('../core/templates/render.ts')

async function htmlOf(source: Source, subject: Subject): Promise<Rendered> {
  const text = subject.state.flag === 'Special' ? await readText(source.core, subject.state.content) : ''
  return isWholeDocument(text) ? { html: text } : (await templates()).renderPage(source, subject)
}

async function findAnswer(
  c: HttpContext,
  source: Source,
  parts: string[],
  send: (rendered: Rendered) => Response,
) {
  const { core } = source
  const isFolder = rawPathOf(c).endsWith('/')
  const file = isFolder ? undefined : await findPublicFile(source, parts)
  if (file) return sendFound(c, core, file, { parts })
  const sitemap = isFolder ? undefined : await sitemapNamed(source, originOf(c), parts.join('/'))
  if (sitemap) return sendText(c, sitemap, 'application/xml')

  const page = await findPublicPage(source, parts)
  if (page) {
    const address = addressOf(page.trail)
    if (parts.length > 0 && address !== rawPathOf(c)) return movedTo(c, address)
    const { body } = await readBody(source, page.folder)
    return send(await htmlOf(source, { ...page, state: stateOf(page.folder, body), filesAt: address }))
  }
  // The first page shows at `/` too, where its relative addresses would otherwise miss its files.
  const first = isFolder ? undefined : await findPublicPage(source, [])
  const ofFirst = first && (await findPublicFile(source, [first.folder.name, ...parts]))
  return ofFirst && sendFound(c, core, ofFirst, { parts })
}

/** The rendered site of the container that the request's host belongs to. */
export async function serveSite(c: HttpContext, core: Core, report: Report): Promise<Response> {
  const source = await openSource(core, await containerOfHost(core, hostOf(c)))
  const sender =
    (status: number) =>
    ({ html, problem }: Rendered) => {
      if (problem) report(`A template in "${source.container}" is broken. ${describeProblem(problem)}`)
      return sendText(c, html, HTML, { status })
    }
  const parts = usablePartsOf(c)
  return (
    (parts && (await findAnswer(c, source, parts, sender(200)))) ??
    sender(404)(await (await templates()).renderNotFound(source))
  )
}

/** `/_preview/TOKEN/` is one page's draft, published or not, and the addresses below it are that page's files. */
export async function servePreview(c: HttpContext, core: Core): Promise<Response> {
  const [, token = '', ...rest] = partsOf(c, 2)
  const preview = await readPreview(core, token)
  if (!preview)
    return c.text('This preview has ended. Open it again from the admin page.', 404, PREVIEW_HEADERS)
  const source = await openSource(core, preview.container)
  const page = await source.tree.read((tree) => pageById(tree, preview.page))
  if (!page) throw notFound()
  if (rest.length > 0) {
    const found = await findServableFile(source, [...page.trail.map(({ name }) => name), ...rest])
    if (!found || idOf(found.trail) !== page.folder.id) throw notFound()
    return sendFile(c, core, found.file, PREVIEW_HEADERS)
  }
  const [{ body }, draft] = await Promise.all([
    readBody(source, page.folder),
    core.table.get(keys.draft(source.container, page.folder.id)),
  ])
  const state = withDraft(stateOf(page.folder, body), draft?.data)
  const { html, problem } = await htmlOf(source, { ...page, state, filesAt: `/_preview/${token}/` })
  const notice =
    problem && preview.forDeveloper
      ? `<pre role="alert" style="padding:1rem;background:#ad2620;color:#fff;white-space:pre-wrap">${escapeText(describeProblem(problem))}</pre>`
      : ''
  return c.body(
    html.replace('<body>', () => `<body>${notice}`),
    200,
    { ...PREVIEW_HEADERS, 'Content-Type': HTML },
  )
}
