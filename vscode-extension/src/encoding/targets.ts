// The encodings that the server can write.
import type { Target } from "../generated";

interface Description {
  label: string;
  description?: string;
}

const TARGETS: Record<Target, Description> = {
  asp: { label: "ASP", description: "An answer set program for clingo" },
  smt: { label: "SMT", description: "An SMT-LIB script for Z3" },
  clpfd: { label: "CLP(FD)", description: "A constraint program for SWI-Prolog" },
  defaults: { label: "Default theory", description: "A prioritized default theory" },
  pddl: { label: "PDDL", description: "A domain and a problem for a classical planner" },
};

export const ALL_TARGETS = Object.keys(TARGETS) as Target[];

export function describeTarget(target: Target): Description & { target: Target } {
  // A newer server may have more targets.
  return { target, ...(target in TARGETS ? TARGETS[target] : { label: target }) };
}

const PROLOG = { languageId: "actlang", comment: "%" };
const SYNTAXES: Record<string, typeof PROLOG> = {
  asp: { languageId: "actlang-asp", comment: "%" },
  smt: { languageId: "actlang-smt", comment: ";" },
  pddl: { languageId: "actlang-smt", comment: ";" },
};

/** How to show the `language` of an answer. */
export function syntaxOf(language: string | undefined): typeof PROLOG {
  return SYNTAXES[language ?? ""] ?? PROLOG;
}
