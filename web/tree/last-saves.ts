import { useQueries } from '@tanstack/react-query'
import type { PageSummary, TreePage } from '../../functions/api/schemas/pages.ts'
import { containerUrl, type Listing, request, withQuery } from '../api/request.ts'
import { whenOf } from '../ui/words.ts'

/** A long list asks for this many pages at a time, and only for those near the rows that show. */
const PAGES_PER_REQUEST = 50

/** Who last changed each page and when, in words, for the rows of a list from `first` to `last`. */
export function useLastSaves(
  container: string,
  pages: readonly TreePage[],
  first: number,
  last: number,
): Map<string, string> {
  const urls: string[] = []
  for (
    let at = first - (first % PAGES_PER_REQUEST);
    at <= last && at < pages.length;
    at += PAGES_PER_REQUEST
  ) {
    const ids = pages.slice(at, at + PAGES_PER_REQUEST).map(({ id }) => id)
    urls.push(withQuery(`${containerUrl(container)}/pages`, { ids: ids.sort().join() }))
  }
  const results = useQueries({
    queries: urls.map((url) => ({
      queryKey: [url],
      queryFn: () => request<Listing<PageSummary>>('GET', url),
    })),
  })
  const inWords = ({ updated, updatedBy }: PageSummary) =>
    updatedBy ? `Changed by ${updatedBy}, ${whenOf(updated)}` : `Added ${whenOf(updated)}`
  return new Map(results.flatMap(({ data }) => data?.items ?? []).map((page) => [page.id, inWords(page)]))
}
