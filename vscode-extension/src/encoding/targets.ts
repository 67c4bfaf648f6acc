// The encodings that the server can write.

const TARGETS: Record<string, { label: string; description: string }> = {
  asp: { label: "ASP", description: "An answer set program for clingo" },
  smt: { label: "SMT", description: "An SMT-LIB script for Z3" },
  clpfd: { label: "CLP(FD)", description: "A constraint program for SWI-Prolog" },
  defaults: { label: "Default theory", description: "A prioritized default theory" },
  pddl: { label: "PDDL", description: "A domain and a problem for a classical planner" },
};

export const ALL_TARGETS = Object.keys(TARGETS);

export function describeTarget(target: string): { target: string; label: string; description?: string } {
  return { target, label: target, ...TARGETS[target] };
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
