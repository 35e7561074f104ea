import type { UseQueryResult } from '@tanstack/react-query'
import { CircleAlert, Info, type LucideIcon, TriangleAlert } from 'lucide-react'
import { Component, type ReactNode } from 'react'
import { messageOf } from '../api/request.ts'
import { Button } from './button.tsx'

export function Empty({
  icon: Icon,
  title,
  children,
}: {
  icon: LucideIcon
  title: string
  children?: ReactNode
}) {
  return (
    <div className="empty">
      <Icon aria-hidden />
      <p className="empty-title">{title}</p>
      {children}
    </div>
  )
}

export function Loading() {
  return (
    <div className="loading" role="status" aria-label="Loading">
      <span /> <span /> <span />
    </div>
  )
}

export function Failed({ error, retry }: { error: unknown; retry: () => void }) {
  return (
    <div role="alert">
      <Empty icon={CircleAlert} title="This could not be loaded">
        <p>{messageOf(error)}</p>
        <Button onClick={() => retry()}>Try again</Button>
      </Empty>
    </div>
  )
}

type Query<T> = Pick<UseQueryResult<T>, 'data' | 'error'> & { refetch(): unknown }

/** Shows a query's data once it has some, even if reading it again has failed since. */
export function Loaded<T>({ query, children }: { query: Query<T>; children: (data: T) => ReactNode }) {
  if (query.data !== undefined) return children(query.data)
  return query.error ? <Failed error={query.error} retry={query.refetch} /> : <Loading />
}

const NOTICE_ICONS = { info: Info, warning: TriangleAlert, error: CircleAlert }

interface NoticeProps {
  tone?: keyof typeof NOTICE_ICONS
  icon?: LucideIcon
  action?: ReactNode
  children: ReactNode
}

export function Notice({ tone = 'info', icon: Icon = NOTICE_ICONS[tone], action, children }: NoticeProps) {
  return (
    <div className={`notice ${tone}`} role={tone === 'error' ? 'alert' : undefined}>
      <Icon aria-hidden />
      <div className="grow">{children}</div>
      {action}
    </div>
  )
}

/** Catches a part of the page whose code cannot be fetched, or that crashes. */
export class Guard extends Component<{ children: ReactNode }, { error?: unknown }> {
  override state: { error?: unknown } = {}

  static getDerivedStateFromError = (error: unknown) => ({ error })

  override render() {
    const { error } = this.state
    return error ? <Failed error={error} retry={() => location.reload()} /> : this.props.children
  }
}
