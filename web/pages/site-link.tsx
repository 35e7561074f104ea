import { useQuery } from '@tanstack/react-query'
import { ExternalLink } from 'lucide-react'
import { installationQuery } from '../api/queries.ts'
import { useContainer } from '../shell/context.ts'

/** Where visitors find the current container, if any host leads to it. */
export function useSiteOrigin(): string | undefined {
  const { name, hosts } = useContainer()
  const site = useQuery(installationQuery).data?.site
  if (!site) return undefined
  const url = new URL(site)
  const isLocal = url.protocol === 'http:'
  if (name === 'pages' && isLocal) return url.origin
  const host = hosts.find((one) => one.endsWith('.localhost') === isLocal)
  if (host) url.hostname = host
  return host || name === 'pages' ? url.origin : undefined
}

export function SiteLink({ path, children }: { path: string; children: string }) {
  const origin = useSiteOrigin()
  return (
    origin && (
      <a className="button quiet" href={origin + path} target="_blank" rel="noopener">
        <ExternalLink aria-hidden />
        {children}
      </a>
    )
  )
}
