import { createPage } from '../../functions/core/pages/create-page.ts'
import type { Scope } from '../../functions/core/scope.ts'

export async function seedStarterSite(scope: Scope): Promise<void> {
  await createPage(scope, { title: 'Home', content: '<p>Welcome to your new site.</p>' })
  const about = await createPage(scope, { title: 'About', content: '<p>Say who you are.</p>' })
  await createPage(scope, { title: 'Team', parent: about.folder.id, content: '<p>Pages nest.</p>' })
}
