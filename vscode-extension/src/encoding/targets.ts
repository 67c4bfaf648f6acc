// The encodings that the server can write.

export const TARGETS = [{ target: "asp", label: "ASP", description: "An answer set program for clingo" }];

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
