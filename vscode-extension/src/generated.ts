// Generated from lsp/src/protocol, lsp/src/report/json and lsp/src/display. To write it again:
//   INSTA_UPDATE=always cargo test --workspace --bin actlang typescript
/* eslint-disable @typescript-eslint/array-type, @typescript-eslint/consistent-type-definitions */

// These are LSP's. They are not imported, as the plan view's page must not need the client library.
type Range = Record<"start" | "end", { line: number, character: number }>;
type ProgressToken = number | string;

export const FIND_PLAN = "actlang.findPlan";
export const FIND_PLAN_OF_LENGTH = "actlang.findPlanOfLength";
export const SHOW_MODELS = "actlang.showModels";
export const RUN_QUERY = "actlang.runQuery";
export const CANCEL = "actlang.cancel";
export const CLEAR_PLAN = "actlang.clearPlan";
export const SHOW_ENCODING = "actlang.showEncoding";
export const VALIDATE_PLAN = "actlang.validatePlan";
export const DEEP_CHECK = "actlang.deepCheck";
export const CHOOSE_PROBLEM = "actlang.chooseProblem";
export const RUN_TESTS = "actlang.runTests";
export const SHOW_DIAGRAM = "actlang.showDiagram";
export const STEP_THROUGH = "actlang.stepThrough";

export type Action = {
/**
 * The step in words.
 */
action: string, step: Assignment, executable: boolean,
/**
 * Why it is not.
 */
reasons: Array<Remark>, };

/**
 * What `--json` prints, and what the server sends.
 */
export type Answer = { outcome: Outcome, message?: string, engine?: Engine,
/**
 * Why there is nothing to find, or why this answer and no other.
 */
reasons?: Array<Remark>,
/**
 * A few words to show beside statements.
 */
notes?: Array<Remark>,
/**
 * Where the domain has preferences: whether no other plan within `bound` is preferred to those given.
 */
preferred?: boolean, bound?: number,
/**
 * Of the first plan, if the files give the actions costs.
 */
cost?: number,
/**
 * Whether it is proved that no plan costs less.
 */
cheapest?: boolean,
/**
 * How people write the names of the answer, if not as they stand in it.
 */
notation?: "pddl", diagnostics: Array<Diagnostic>, } & ({ length: number,
/**
 * Whether it is proved that no plan is shorter.
 */
shortest: boolean,
/**
 * The fluents whose initial values a plan chooses.
 */
open: Array<string>, plans: Array<Plan>, } | { models: Array<Assignment>,
/**
 * What holds in every model, if that was worked out.
 */
consequences?: Assignment,
/**
 * The names that `show` and `hide` leave out.
 */
hidden?: Array<string>, } | { queries: Array<QueryAnswer>, } | Validation | Situation | Graph | { checks: Array<Check>, } | { tests: Array<Test>, } | { language: Target, text: string, } | { text: string, } | { changed: Array<string>, } | object);

/**
 * A state, a model, or the actions of a step. What has no value is left out.
 */
export type Assignment = Record<string, boolean | number | string>;

export type BlockedActions = {
/**
 * As in "12 actions".
 */
summary: string,
/**
 * They are enough to rule out each of the actions.
 */
reasons: Array<Remark>,
/**
 * Positions in `actions`.
 */
actions: Array<number>, };

/**
 * One of the deep checks.
 */
export type Check = { check: string, title: string, verdict: CheckVerdict, };

export type CheckVerdict = "passed" | "found" | "out-of-budget";

/**
 * The one argument of every command but `actlang.applyFix`.
 */
export type CommandArguments = { uri: string, length?: number, maxLength?: number, limit?: number, query?: string | number, target?: Target,
/**
 * The text of a plan file, or a trajectory.
 */
plan?: string | Trajectory,
/**
 * Where `plan` is from, for its diagnostics.
 */
planPath?: string,
/**
 * How the plan to find begins, in the same form.
 */
after?: string | Trajectory, };

export type Diagnostic = { message: string, severity: Severity, code: string, related: Array<Remark>, fixes: Array<Fix>,
/**
 * A trajectory that shows what a deep check has found.
 */
witness?: Plan, file: string | null, line: number | null, column: number | null, endLine?: number, endColumn?: number, };

export type Diagram = { complete: boolean, width: number, height: number, elements: Array<Element>, states: Array<DiagramState>, transitions: Array<DiagramTransition>,
/**
 * As `actlang graph` lists it.
 */
lines: Array<string>, svg?: string, };

export type DiagramState = { label: Array<string>,
/**
 * Of the fluents that are not the same in all states; in an initial state, of all.
 */
values: Assignment, initial: boolean, goal: boolean, deadEnd: boolean,
/**
 * Whether it has successors that are not shown.
 */
cut: boolean, onPlan: boolean,
/**
 * The last transition of a way to it.
 */
via?: number, x: number, y: number,
/**
 * Its place in `lines`, from 0.
 */
line: number, };

export type DiagramTransition = { from: number, to: number, step: Assignment, label: string, laws: Array<Place>, onPlan: boolean, };

/**
 * A trajectory as an editor shows it.
 */
export type Display = {
/**
 * Each in words.
 */
steps: Array<string>,
/**
 * In reading order, with those of one group together.
 */
variables: Array<Variable>, pictures: Array<Picture>,
/**
 * The fluents and actions that `steps` and `variables` leave out.
 */
hidden: Array<string>, };

export type Edit = { text: string, file: string | null, line: number | null, column: number | null, endLine?: number, endColumn?: number, };

export type Element = { tag: string, attributes: Record<string, string>, text?: string, children?: Array<Element>, };

export type EncodingParams = { query?: string | number, uri: string, target?: Target, length?: number, };

export type EncodingResult = { language: Target,
/**
 * All that the document has.
 */
targets: Target[], text: string, mappings: Array<Mapping>, };

export type Engine = "search" | "asp" | "smt";

export type ExportFormat = "plan" | "svg" | "text";

export type ExportParams = { uri: string, format: ExportFormat, plan: Trajectory,
/**
 * Only this state, and not the whole trajectory.
 */
state?: number,
/**
 * Where a plan file will be saved.
 */
path?: string,
/**
 * As in the trajectory's `display`.
 */
hidden?: Array<string>, };

export type ExportResult = { text: string, };

/**
 * Sent when a program gains or loses a file, or a closed one changes. It lets a plugin treat them all as actlang files.
 */
export type FilesParams = { uri: string, files: string[], };

export type Fix = { title: string, edits: Array<Edit>, };

export type GoalsResult = { goals: Array<Remark>,
/**
 * For each state, the positions of the goals that it does not meet.
 */
unmet: Array<Array<number>>, };

/**
 * States are known by their positions, from 0.
 */
export type Graph = { states: Array<Assignment>, initial: Array<number>, goals: Array<number>, deadEnds: Array<number>,
/**
 * Those with successors that are left out.
 */
cut: Array<number>, transitions: Array<Transition>, complete: boolean, };

export type GraphParams = { uri: string, query?: string | number, maxStates?: number,
/**
 * It is marked, and shown even past the cut.
 */
plan?: Trajectory,
/**
 * Ways to the states whose successors are shown even past the cut.
 */
unfolded?: Array<Trajectory>,
/**
 * Whether the diagram is wanted as the text of a file too.
 */
svg?: boolean, };

export type GraphResult = { summary: string, diagram?: Diagram,
/**
 * Why there is no diagram.
 */
failure?: Answer, };

export type Mapping = { source: Range, generated: Range, };

export type Outcome = "ok" | "plan" | "models" | "no-models" | "unsolvable" | "none-within-bound" | "valid" | "invalid-plan" | "passed" | "failed" | "unformatted" | "invalid-input" | "timeout" | "out-of-memory" | "cancelled" | "solver-failure";

export type Picture = { kind: "grid" | "stacks" | "places", width: number, height: number,
/**
 * What is the same in every state. It is drawn in `currentColor`.
 */
scenery: Array<Element>,
/**
 * The lowest first.
 */
pieces: Array<Piece>, };

export type Piece = { label: string,
/**
 * Drawn around the origin.
 */
elements: Array<Element>,
/**
 * One for state 0, and one for each move.
 */
places: Array<PiecePlace>, };

export type PiecePlace = {
/**
 * The first state that has it there.
 */
from: number,
/**
 * Absent while the piece is not in the picture.
 */
at?: Spot, };

/**
 * Lines and columns start at 1. What has no place has `null` for its file, line and column, and no end.
 */
export type Place = { file: string | null, line: number | null, column: number | null, endLine?: number, endColumn?: number, };

export type Plan = { steps: Array<Assignment>,
/**
 * One more than there are steps.
 */
states: Array<Assignment>,
/**
 * For each step, the statements that it rests on, if they were traced.
 */
laws?: Array<Array<Place>>,
/**
 * Only the server gives it.
 */
display?: Display, };

/**
 * Of `actlang.chooseProblem` and `actlang/problems`.
 */
export type ProblemArguments = { uri: string,
/**
 * The one to take. Without it the user is asked.
 */
problem?: string, };

export type ProblemsResult = { problems: string[], current?: string, };

export type QueryAnswer = { query: string, verdict: Verdict, counterexample?: Plan,
/**
 * The step, from 1, that cannot be done.
 */
step?: number, file: string | null, line: number | null, column: number | null, endLine?: number, endColumn?: number, };

/**
 * A document and one of its queries: the argument that a lens gives its command.
 */
export type Question = { uri: string, query?: string | number, };

export type Remark = { message: string, file: string | null, line: number | null, column: number | null, endLine?: number, endColumn?: number, };

export type ResultParams = { uri: string,
/**
 * Of the text that was planned.
 */
version: number, range: Range, result: Answer,
/**
 * The outcome in one line.
 */
summary: string,
/**
 * The first plan or model, or the details of a verdict, as the command line shows it.
 */
lines: Array<string>, stale: boolean,
/**
 * Whether the search goes on for a shorter plan.
 */
provisional: boolean,
/**
 * The file as a part of which the document was read.
 */
problem?: string,
/**
 * Present if it follows an edit and no command, so that a client refreshes what is open and opens nothing.
 */
live?: boolean, };

export type Severity = "error" | "warning" | "information";

/**
 * Where some steps lead, and what can be done next.
 */
export type Situation = {
/**
 * One for each state that the last step can lead to. The other fields are about the first.
 */
plans: Array<Plan>, goal: boolean,
/**
 * False if there may be more steps of several actions.
 */
allListed: boolean, actions: Array<Action>,
/**
 * The actions that are in no step that can be done, by the reason. The largest group comes first.
 */
blocked: Array<BlockedActions>,
/**
 * Only where a step may hold several actions: the positions in `actions` of the single ones that some step has.
 */
parts?: Array<number>, };

export type Spot = { x: number, y: number, scale: number,
/**
 * The fluent to ask about, to learn why it is there.
 */
fluent: string, };

export type Status = "running" | "stale" | "current" | "cleared";

export type StatusParams = { uri: string, status: Status,
/**
 * Of the progress of a search that starts.
 */
token?: ProgressToken, };

/**
 * Of `actlang.stepThrough`, where a lens has a trajectory to open.
 */
export type StepThroughArguments = { plan: Trajectory, uri: string, query?: string | number, };

export type Target = "asp" | "smt" | "clpfd" | "defaults" | "pddl";

/**
 * An expectation with its verdict.
 */
export type Test = {
/**
 * Under `--expectations`, the file that it was checked on.
 */
domain?: string, expectation: string,
/**
 * The label of the query that it is about, unless that is the default one.
 */
query?: string, verdict: TestVerdict, message: string, method?: TestMethod,
/**
 * The trajectory that decides `always`, `never` or `possible`, or else one that goes against the expectation.
 */
witness?: Plan, reasons?: Array<Remark>, seconds: number, file: string | null, line: number | null, column: number | null, endLine?: number, endColumn?: number, };

/**
 * Of `actlang.runTests` and `actlang/test`, and without `lines` of `actlang/tests`.
 */
export type TestArguments = { uri: string,
/**
 * From 0. Without them, all expectations are meant.
 */
lines?: Array<number>, };

export type TestFile = { uri: string, tests: Array<TestPlace>, };

/**
 * How a verdict was reached: by an engine, by induction, or by replaying a plan file.
 */
export type TestMethod = "search" | "asp" | "smt" | "induction" | "replay";

export type TestPlace = { range: Range, expectation: string, };

export type TestVerdict = "passed" | "failed" | "undecided";

export type TestsResult = {
/**
 * Only those with expectations.
 */
files: Array<TestFile>, };

/**
 * Steps, and as many of the states around them as are meant, as in a result's plan.
 */
export type Trajectory = { steps: Array<Assignment>, states: Array<Assignment>, };

export type Transition = { from: number, step: Assignment, to: number, };

export type Validation = { valid: boolean,
/**
 * The step, from 1, that cannot be done.
 */
step?: number,
/**
 * Whether every trajectory with these steps reaches the goal, unless there were too many to tell.
 */
always?: boolean,
/**
 * The trajectory, as far as it got.
 */
plans: Array<Plan>,
/**
 * A trajectory that fails, of a plan that can succeed.
 */
counterexample?: Plan, };

export type Variable = { name: string,
/**
 * The name without its arguments.
 */
group: string,
/**
 * Whether it stands for several Boolean fluents. Its value then tells which is true, if any.
 */
folded: boolean,
/**
 * Whether the plan chose its initial value.
 */
chosen: boolean,
/**
 * One for state 0, and one for each change.
 */
values: Array<VariableValue>, };

export type VariableValue = {
/**
 * The first state that has it.
 */
from: number, value: boolean | number | string | null,
/**
 * The fluent to ask about, to learn why.
 */
fluent: string, };

export type Verdict = "yes" | "no" | "not-executable";

export type VerdictParams = { uri: string,
/**
 * Of the text that was tested, if the file was open.
 */
version?: number, range: Range, test: Test, };

export type WalkParams = { uri: string, query?: string | number, plan: Trajectory, };

export type WalkPosition = {
/**
 * One for each state that the last step can lead to.
 */
outcomes: Array<Plan>,
/**
 * Which of them the walk is in, from 0.
 */
index: number,
/**
 * This and the fields below are as `actlang/step` gives them for that outcome.
 */
actions: Array<Action>, blocked: Array<BlockedActions>, parts?: Array<number>, goal: boolean, allListed: boolean, notation?: "pddl", };

/**
 * Where a user who steps through a domain is.
 */
export type WalkResult = {
/**
 * Absent if not even an initial state can be shown.
 */
position?: WalkPosition,
/**
 * The answer of `actlang/step` that says why the walk ends before its last step.
 */
failure?: Answer, };

export type WhyParams = { fluent: string, step?: number, uri: string, length?: number, maxLength?: number, limit?: number, query?: string | number, target?: Target,
/**
 * The text of a plan file, or a trajectory.
 */
plan?: string | Trajectory,
/**
 * Where `plan` is from, for its diagnostics.
 */
planPath?: string,
/**
 * How the plan to find begins, in the same form.
 */
after?: string | Trajectory, };
