import * as z from 'zod'
import { loadParser } from '../../core/html/load-parser.ts'
import { createPage } from '../../core/pages/create-page.ts'
import { deletePage } from '../../core/pages/delete-page.ts'
import { lookUpPage, readContent, readPage } from '../../core/pages/read-page.ts'
import { updatePage } from '../../core/pages/update-page.ts'
import { ifMatchOf } from '../../http/etags.ts'
import { inContainer } from '../endpoint.ts'
import { presentPage, presentTrashed } from '../present.ts'
import { MarkupProblem, NewPage, Page, PageChanges, TrashItem } from '../schemas/pages.ts'

export const pageRoutes = [
  inContainer(
    {
      method: 'get',
      path: '/lookup',
      summary: 'Find a page by its address',
      query: z.object({ path: z.string() }),
      result: Page,
    },
    async ({ c, core, scope, query }) => presentPage(c, core, await lookUpPage(scope, query.path)),
  ),

  inContainer(
    { method: 'post', path: '/pages', summary: 'Add a page', body: NewPage, status: 201, result: Page },
    async ({ c, core, scope, body }) => {
      const page = await createPage(scope, body)
      c.header('Location', `/api/containers/${scope.container}/pages/${page.folder.id}`)
      return presentPage(c, core, page)
    },
  ),

  inContainer(
    { method: 'get', path: '/pages/{id}', summary: 'Read a page', result: Page },
    async ({ c, core, scope, param }) => presentPage(c, core, await readPage(scope, param('id'))),
  ),

  inContainer(
    {
      method: 'patch',
      path: '/pages/{id}',
      summary: 'Save a page. Takes If-Match',
      body: PageChanges,
      result: Page,
    },
    async ({ c, core, scope, body, param }) =>
      presentPage(c, core, await updatePage(scope, param('id'), body, ifMatchOf(c))),
  ),

  inContainer(
    {
      method: 'delete',
      path: '/pages/{id}',
      summary: 'Move a page to the trash. Takes If-Match',
      result: TrashItem,
    },
    async ({ c, scope, param }) => presentTrashed(await deletePage(scope, param('id'), ifMatchOf(c))),
  ),

  inContainer(
    {
      method: 'get',
      path: '/pages/{id}/problems',
      summary: "List what is wrong with a page's markup",
      result: z.object({ items: z.array(MarkupProblem) }),
    },
    async ({ scope, param }) => {
      const content = await readContent(scope, await readPage(scope, param('id')))
      return { items: (await loadParser()).findProblems(content) }
    },
  ),
]
