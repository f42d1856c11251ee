/** A query may hold a secret, and a URL may stand anywhere in a line of the log: in a place, or within a message. */
export function withoutQueries<Text extends string | undefined>(text: Text): Text {
  return (text?.includes('?') ? text.replace(/(\/[^\s?/]*)\?\S+/g, '$1') : text) as Text;
}
