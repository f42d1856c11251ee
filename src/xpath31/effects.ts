// What evaluating something involves. The optimizer goes by this alone, so what is not declared counts as `Unknown`.

/** As bits. A plan has all those of its parts. */
export const enum Effects {
  None = 0,
  /** It loops or calls, so keeping its value is cheaper than computing it again. */
  Costly = 1,
  /** It may build trees. */
  MakesNodes = 2,
  /** It does something that can be seen, such as writing a message. */
  Acts = 4,
  /** Its value tells a node from an equal copy, as that of generate-id() does. */
  ShowsIdentity = 8,
  /** It puts a new tree in a variable, so its value may not need all the trees that it builds. */
  MakesScratch = 16,
  /** It calls a routine that is not yet planned. */
  CallsUnplanned = 32,
  /** It calls a function item. */
  CallsItem = 64,
  /** What these calls do is known only once the whole program is planned (see `settleCalls`). */
  Unsettled = CallsUnplanned | CallsItem,
  /** A function item may give new nodes, whatever else it turns out to do. */
  OfDynamicCall = Costly | MakesNodes | CallsItem,
  /** The worst. */
  Unknown = Costly | MakesNodes | Acts | ShowsIdentity,
}

/** Whether two evaluations can give different atomic values: the ids of new nodes. */
export function makesIdentities(effects: Effects): boolean {
  return (effects & Effects.MakesNodes) !== 0 && (effects & Effects.ShowsIdentity) !== 0;
}

/** Whether nobody can tell how often it is evaluated, as long as its value holds no nodes. */
export function isRepeatable(effects: Effects): boolean {
  return !(effects & (Effects.Acts | Effects.Unsettled)) && !makesIdentities(effects);
}
