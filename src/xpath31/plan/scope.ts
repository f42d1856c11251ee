// What an expression can see from where it stands (XPath 3.1 §2.1.1).

import { type Code, data, js } from '../../codegen/code.js';
import type { Emitter } from '../../codegen/emitter.js';
import type { Collation } from '../../xdm/atomic/compare.js';
import type { SequenceType } from '../../xdm/sequence-type.js';
import { collationOf } from '../collations/collations.js';
import type { Effects } from '../effects.js';
import type { NameContext } from '../parse/scanner.js';
import type { Name } from '../parse/syntax.js';
import type { FocusBindings } from './focus.js';
import type { Plan } from './plan.js';

/** One arity of a function. */
export interface Callable {
  parameters: SequenceType[];
  result: SequenceType;
  /** The arguments are already coerced. */
  call(args: Plan[], scope: Scope): Plan;
}

/** What the host language provides. */
export interface StaticContext extends NameContext {
  baseUri: string | undefined;
  defaultCollation: string;
  isBackwardsCompatible: boolean;
  /** A variable that the scope lacks, such as a global one. */
  variable(name: Name): Plan | undefined;
  /** It is asked before the built-in functions are. */
  function(name: Name, arity: number): Callable | undefined;
  /** Told what a call does, for each function item that the program can come by. */
  onFunctionItem?(effects: Effects): void;
}

interface Local {
  key: string;
  plan: Plan;
  outer: Local | undefined;
}

const siteData = new WeakMap<StaticContext, Code>();

/** It never changes; its methods make new ones. */
export class Scope {
  constructor(
    readonly context: StaticContext,
    readonly focus?: FocusBindings,
    private readonly innermost?: Local,
  ) {}

  at(context: StaticContext): Scope {
    return new Scope(context, this.focus, this.innermost);
  }

  withFocus(focus: FocusBindings | undefined): Scope {
    return new Scope(this.context, focus, this.innermost);
  }

  /** The key is `local` or `{uri}local`. A host can keep things of its own under keys that are no names. */
  withVariable(key: string, plan: Plan): Scope {
    return new Scope(this.context, this.focus, { key, plan, outer: this.innermost });
  }

  local(key: string): Plan | undefined {
    for (let local = this.innermost; local !== undefined; local = local.outer)
      if (local.key === key) return local.plan;
    return undefined;
  }

  /** The Site of this place. The program declares `run`, which is its DynamicContext. */
  site(emit: Emitter): Code {
    const { context } = this;
    let code = siteData.get(context);
    if (code === undefined) {
      const { baseUri, defaultCollation, defaultElementNamespace, namespaces } = context;
      const facts = data({ baseUri, defaultCollation, defaultElementNamespace, namespaces: [...namespaces] });
      siteData.set(context, (code = js`siteOf(${facts}, () => run)`));
    }
    return emit.shared(code);
  }

  /** Nothing if strings compare by code point. */
  get collation(): Collation | undefined {
    return collationOf(this.context.defaultCollation, this.context.baseUri);
  }

  collationCode(emit: Emitter): Code {
    const { defaultCollation, baseUri } = this.context;
    return this.collation === undefined
      ? js`undefined`
      : emit.shared(js`collationOf(${defaultCollation}, ${baseUri})`);
  }

  /** The namespaces for a cast to xs:QName. */
  namespacesCode(emit: Emitter): Code {
    return emit.shared(js`castNamespaces(${this.site(emit)})`);
  }
}
