/** People type `example.com` and `jo@example.com`, and mean a site and a mail. */
export function toAddress(typed: string): string {
  const text = typed.trim()
  if (/^[^\s:/@]+@[^\s/@]+$/.test(text)) return `mailto:${text}`
  return /^(www\.[\w-]|[\w.-]+\.(com|org|net|edu|gov|io|info|[a-z]{2})(\/|$))/i.test(text)
    ? `https://${text}`
    : text
}
