//! The commands and their options.

use std::path::PathBuf;
use std::time::Duration;

use actlang_lang::encoding::Target;
use actlang_lang::{Budget, Language};
use actlang_planner::debug::DiagramExtent;
use actlang_planner::{Objective, Request};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, value_parser};

use crate::job::{EngineChoice, Limits};

const LONGEST_PLAN: i64 = 1_000_000;

/// Checks, plans and translates domains written in action languages.
#[derive(Parser)]
#[command(name = "actlang", version)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,

    /// Print one JSON object, whatever the outcome
    #[arg(long, global = true)]
    pub json: bool,
}

#[derive(Subcommand)]
pub enum Command {
    /// Report the mistakes in a domain
    Check(Check),
    /// Find a shortest or a cheapest plan, or answer a C+ query
    Plan(Plan),
    /// Find the models of a theory without time
    Models(Models),
    /// Answer each `query ... after ...` and `?- ...` in the files
    Query(Query),
    /// Replay a plan, and say where it fails
    Validate(Validate),
    /// Say what gave a fluent its value, initially or in a plan
    Why(Why),
    /// Show the state after some steps, what can be done there and why the rest cannot
    Step(Step),
    /// Give the transition diagram: the states that can be reached, and the steps between them
    Graph(Graph),
    /// Decide the expectations of files, and of all files below folders
    Test(Test),
    /// Print an encoding that its own tool runs unchanged
    Translate(Translate),
    /// Format files in place
    Fmt(Format),
    /// Show the manual page of a diagnostic
    Explain {
        /// A code such as `undeclared-fluent`
        code: String,
    },
    /// Print the completions for a shell
    Completions { shell: clap_complete::Shell },
    /// Serve the Language Server Protocol on standard input and output
    Lsp {
        /// Accepted, as some editors pass it
        #[arg(long)]
        stdio: bool,
        /// End when this process, the editor, has ended
        #[arg(long = "clientProcessId", value_name = "PID")]
        client_process_id: Option<u32>,
    },
    #[command(hide = true)]
    Worker,
}

#[derive(Args)]
pub struct Input {
    /// Read as one text, in order; `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,

    /// Replace the clauses of NAME/1, a constant, a macro or a parameter
    #[arg(short = 'c', value_name = "NAME=VALUE", value_parser = constant)]
    pub constants: Vec<(String, String)>,

    #[arg(long, value_name = "NAME", help = language_help())]
    pub language: Option<Language>,

    /// Give up after this time
    #[arg(long, value_name = "SECONDS", default_value = Request::DEFAULT_SECONDS.to_string(), value_parser = seconds)]
    pub timeout: Duration,

    /// Give up past this much memory
    #[arg(long, value_name = "MIB", default_value_t = Request::DEFAULT_MEMORY_MIB, value_parser = value_parser!(u64).range(1..))]
    pub memory: u64,

    /// The most Prolog steps that expanding one statement may take
    #[arg(long, value_name = "STEPS", default_value_t = Budget::DEFAULT_STEPS)]
    pub evaluation_limit: u64,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub input: Input,

    /// Also check the states that can be reached
    #[arg(long)]
    pub deep: bool,

    /// The time for the deep checks
    #[arg(long, value_name = "SECONDS", requires = "deep", default_value = Limits::SURVEY_TIME.as_secs().to_string(), value_parser = seconds)]
    pub budget: Duration,

    #[command(flatten)]
    pub query: Label,
}

#[derive(Args)]
pub struct Label {
    /// Which C+ query [default: label 0, else the first]
    #[arg(long = "query", value_name = "LABEL")]
    pub label: Option<String>,
}

#[derive(Args)]
#[command(mut_arg("files", |files| files.required(false)))]
pub struct Validate {
    #[command(flatten)]
    pub input: Input,

    /// One step a line, or what `plan` printed; `-` is standard input
    #[arg(long, value_name = "PLANFILE")]
    pub plan: PathBuf,

    #[command(flatten)]
    pub query: Label,
}

#[derive(Args)]
pub struct Step {
    #[command(flatten)]
    pub input: Input,

    /// The steps so far, as for `validate` [default: none]
    #[arg(long, value_name = "PLANFILE")]
    pub plan: Option<PathBuf>,

    #[command(flatten)]
    pub query: Label,
}

#[derive(Args)]
pub struct Why {
    #[command(flatten)]
    pub steps: Step,

    /// Such as `on(a,b)`
    #[arg(long)]
    pub fluent: String,

    /// After this step; 0 is the initial state [default: the last]
    #[arg(long, value_name = "N")]
    pub step: Option<usize>,
}

#[derive(Args)]
#[command(mut_arg("files", |files| files.required(false).required_unless_present("after")))]
pub struct Plan {
    #[command(flatten)]
    pub input: Input,

    /// Exactly N steps; states may repeat
    #[arg(long, value_name = "N", conflicts_with = "max_length", value_parser = value_parser!(u32).range(..=LONGEST_PLAN))]
    pub length: Option<u32>,

    /// The best plan of at most N steps
    #[arg(long, value_name = "N")]
    pub max_length: Option<u32>,

    /// Take the first plan found, however long
    #[arg(long, conflicts_with_all = ["minimize", "after"])]
    pub any: bool,

    /// What a best plan has least of [default: cost if the files ask for it, else steps]
    #[arg(long, value_name = "WHAT", value_parser = objective())]
    pub minimize: Option<Objective>,

    /// Say which searches and heuristics ran, with their times and counts
    #[arg(long, conflicts_with = "after")]
    pub statistics: bool,

    /// Begin with these steps, written as for `validate`
    #[arg(long, value_name = "PLANFILE", conflicts_with_all = ["all", "limit", "engine"])]
    pub after: Option<PathBuf>,

    /// Also write the plan here, one step a line
    #[arg(long, value_name = "PATH")]
    pub plan_file: Option<PathBuf>,

    /// Also draw each state, as the `%! view` annotations say
    #[arg(long)]
    pub view: bool,

    /// The time for finding out why there is no plan; 0 for none
    #[arg(long, value_name = "SECONDS", default_value_t = Request::DEFAULT_EXPLANATION_SECONDS, value_parser = seconds_or_none)]
    pub explain: f64,

    #[command(flatten)]
    pub query: Label,

    #[command(flatten)]
    pub count: Count,

    #[command(flatten)]
    pub solver: Solver,
}

#[derive(Args)]
pub struct Graph {
    #[command(flatten)]
    pub input: Input,

    /// Print a picture [default: a listing]
    #[arg(long, value_enum, value_name = "FORMAT")]
    pub to: Option<GraphFormat>,

    /// Keep to the N states that are nearest to the initial ones
    #[arg(long, value_name = "N", default_value_t = DiagramExtent::DEFAULT_STATES as u32, value_parser = value_parser!(u32).range(1..))]
    pub max_states: u32,

    #[command(flatten)]
    pub query: Label,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum GraphFormat {
    Dot,
    Svg,
}

#[derive(Args)]
pub struct Models {
    #[command(flatten)]
    pub input: Input,

    #[command(flatten)]
    pub count: Count,

    #[command(flatten)]
    pub solver: Solver,
}

#[derive(Args)]
pub struct Query {
    #[command(flatten)]
    pub input: Input,

    /// Answer only the query of this number, from 1
    #[arg(long, value_name = "N")]
    pub query: Option<String>,

    /// Run this goal instead of the queries in the files
    #[arg(long, conflicts_with = "query", allow_hyphen_values = true)]
    pub goal: Option<String>,

    #[command(flatten)]
    pub solver: Solver,
}

#[derive(Args)]
#[command(mut_arg("files", |files| files.value_name("PATH").help("Files, each a program of its own, and folders to search")))]
#[command(mut_arg("timeout", |timeout| timeout.help("Give up on an expectation after this time")))]
pub struct Test {
    #[command(flatten)]
    pub input: Input,

    /// Read each file together with this one, and decide this one's expectations instead
    #[arg(long, value_name = "FILE")]
    pub expectations: Option<PathBuf>,

    /// Also write a JUnit report here
    #[arg(long, value_name = "PATH")]
    pub junit: Option<PathBuf>,

    /// The time for finding out why there is no plan; 0 for none
    #[arg(long, value_name = "SECONDS", default_value_t = Request::DEFAULT_EXPLANATION_SECONDS, value_parser = seconds_or_none)]
    pub explain: f64,

    #[command(flatten)]
    pub solver: Solver,
}

#[derive(Args)]
pub struct Count {
    /// Every trajectory of the length found, or every model
    #[arg(long)]
    all: bool,

    /// Up to K of them
    #[arg(long, value_name = "K", value_parser = value_parser!(u32).range(1..))]
    limit: Option<u32>,
}

impl Count {
    pub fn limit(&self) -> usize {
        self.limit.map_or(if self.all { usize::MAX } else { 1 }, |limit| limit as usize)
    }
}

#[derive(Args)]
pub struct Solver {
    #[arg(long, value_enum, default_value_t)]
    pub engine: EngineChoice,

    /// The Z3 program [default: `z3` on the path]
    #[arg(long, value_name = "PROGRAM", env = "ACTLANG_Z3")]
    pub z3: Option<PathBuf>,
}

impl Input {
    pub fn limits(&self) -> Limits {
        Limits {
            time: self.timeout,
            memory_mib: self.memory,
            evaluation_steps: self.evaluation_limit,
            is_background: false,
        }
    }
}

#[derive(Args)]
pub struct Translate {
    #[command(flatten)]
    pub input: Input,

    #[arg(long, value_name = "TARGET", value_parser = target())]
    pub to: Target,

    /// Encode the plans of exactly N steps
    #[arg(long, value_name = "N", group = "horizon", value_parser = value_parser!(u32).range(..=LONGEST_PLAN))]
    pub length: Option<u32>,

    /// Encode the shortest plans of at most N steps, in ASP or CLP(FD) [default: 30]
    #[arg(long, value_name = "N", group = "horizon", value_parser = value_parser!(u32).range(..=LONGEST_PLAN))]
    pub max_length: Option<u32>,

    /// Encode for clingo's incremental mode, as the planner does
    #[arg(long, group = "horizon")]
    pub incremental: bool,

    /// Print only one of PDDL's two files [default: the domain, then the problem]
    #[arg(long, value_enum)]
    pub part: Option<Part>,

    #[command(flatten)]
    pub query: Label,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Part {
    Domain,
    Problem,
}

#[derive(Args)]
pub struct Format {
    /// `-` formats standard input to standard output
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,

    /// Change nothing; exit with 1 if a file is not formatted
    #[arg(long)]
    pub check: bool,
}

fn language_help() -> String {
    let mut names: Vec<_> = Language::ALL.iter().map(|language| language.name()).collect();
    let last = names.pop().unwrap_or_default();
    format!("{} or {last} [default: found from the content]", names.join(", "))
}

fn target() -> impl TypedValueParser<Value = Target> {
    let named = |name: String| Target::ALL.iter().copied().find(|target| target.name() == name).ok_or("no such target");
    PossibleValuesParser::new(Target::ALL.iter().map(|target| target.name())).try_map(named)
}

fn objective() -> impl TypedValueParser<Value = Objective> {
    PossibleValuesParser::new(["steps", "cost"])
        .map(|name| if name == "cost" { Objective::Cost } else { Objective::Steps })
}

fn constant(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("write it as NAME=VALUE")?;
    Ok((name.trim().to_owned(), value.trim().to_owned()))
}

fn seconds(text: &str) -> Result<Duration, String> {
    Limits::seconds(text.parse().unwrap_or(0.0))
}

fn seconds_or_none(text: &str) -> Result<f64, String> {
    if text.parse() == Ok(0.0) { Ok(0.0) } else { seconds(text).map(|time| time.as_secs_f64()) }
}
