import { type ReactNode, useEffect } from 'react'
import { Link, useLocation } from 'wouter'

export interface Place {
  label: string
  href: string
}

interface ViewProps {
  title: string
  above?: Place[]
  tabs?: Place[]
  badges?: ReactNode
  actions?: ReactNode
  children: ReactNode
}

/** The frame of every screen. */
export function View({ title, above = [], tabs = [], badges, actions, children }: ViewProps) {
  const [location] = useLocation()
  const current = tabs.findLast(({ href }) => location.startsWith(href))
  useEffect(() => {
    document.title = `${title} · Pagebough`
  }, [title])
  return (
    <>
      <header className="view-header">
        {above.length > 0 && (
          <nav className="crumbs" aria-label="Pages above">
            {above.map(({ href, label }) => (
              <Link key={href} href={href}>
                {label}
              </Link>
            ))}
          </nav>
        )}
        <div className="row wrap">
          <h1>{title}</h1>
          {badges}
          <span className="grow" />
          {actions}
        </div>
        {tabs.length > 0 && (
          <nav className="tabs" aria-label="Views">
            {tabs.map((tab) => (
              <Link key={tab.href} href={tab.href} aria-current={tab === current ? 'page' : undefined}>
                {tab.label}
              </Link>
            ))}
          </nav>
        )}
      </header>
      <div className="view-body">{children}</div>
    </>
  )
}
