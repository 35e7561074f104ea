export const httpDate = (time: number): string => new Date(time).toUTCString()

/** The time in a header, or NaN, with which no comparison holds. `Date.parse` alone takes almost anything. */
export const parseHttpDate = (text = ''): number =>
  /^[A-Za-z]{3}.* \d\d:\d\d:\d\d /.test(text)
    ? Date.parse(text.endsWith('GMT') ? text : `${text} GMT`)
    : Number.NaN

/** Headers count in whole seconds. */
export const toSeconds = (time: number): number => Math.floor(time / 1000) * 1000
