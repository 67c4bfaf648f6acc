// Which of a document's results the diagram marks.
import * as vscode from "vscode";
import { FIND_PLAN, type Question, SHOW_DIAGRAM } from "../generated";
import type { Result, Results } from "../results/store";

/** Those that still are about the text, the newest first. */
export function currentPlans(results: Results, uri: string): Result[] {
  const isPlan = ({ command, plans, stale }: Result) => command === FIND_PLAN && plans.length > 0 && !stale;
  return results.of(uri).filter(isPlan).reverse();
}

/** A question that names no query takes the newest plan, whichever query that is for. */
export async function planFor(results: Results, { uri, query }: Question): Promise<Result | undefined> {
  for (const result of currentPlans(results, uri)) {
    if (query === undefined || String(query) === String(await queryOf(results, result))) return result;
  }
  return undefined;
}

/** A search from the palette names no query, but its result stands at the lens of the one that was taken. */
async function queryOf(results: Results, result: Result): Promise<Question["query"]> {
  const { uri, query } = result.question;
  if (query !== undefined) return query;
  const lenses = await vscode.commands.executeCommand<vscode.CodeLens[]>(
    "vscode.executeCodeLensProvider",
    vscode.Uri.parse(uri),
  );
  const place = results.locate(result);
  const lens = lenses.find(({ command, range }) => command?.command === SHOW_DIAGRAM && place.contains(range.start));
  return (lens?.command?.arguments?.[0] as Question | undefined)?.query;
}
