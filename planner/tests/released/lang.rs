//! What `actlang-lang` has released, a module at a time.

mod root {
    use std::error::Error;
    use std::fmt::Debug;
    use std::hash::Hash;
    use std::path::PathBuf;
    use std::str::FromStr;
    use std::sync::Arc;
    use std::sync::atomic::AtomicBool;

    use actlang_lang::diagnostic::Diagnostic;
    use actlang_lang::encoding::{Encoding, Refusal, Scope, Selection, Target};
    use actlang_lang::ide::{Cursor, EntryPoint, Expectation, IncludedPath, Symbols, Template};
    use actlang_lang::source::{FileId, SourceFile, Span};
    use actlang_lang::syntax::{ParsedFile, Statement};
    use actlang_lang::{
        Analysis, Budget, Cancelled, Instances, Language, Loader, Meaning, Options, Program, STACK_SIZE, StatementId,
    };
    use rustc_hash::FxHashMap;

    use crate::{Serde, Shared};

    released! {
        const STACK_SIZE: usize;

        struct Analysis {
            diagnostics: Vec<Diagnostic>, meaning: Box<dyn Meaning>, instances: FxHashMap<StatementId, Instances>,
        }
        impl Analysis: [Debug, Shared];
        fn Analysis::encode(
            &Analysis, &Program, Option<Target>, &Scope, Selection,
        ) -> Result<(Target, Encoding), Refusal>;
        fn Analysis::has_errors(&Analysis) -> bool;

        struct Budget { steps: u64, cancelled: Arc<AtomicBool> }
        impl Budget: [Clone, Debug, Default, Shared];
        const Budget::DEFAULT_STEPS: u64;
        fn Budget::of_steps(u64) -> Budget;
        fn Budget::cancel(&Budget);
        fn Budget::check(&Budget) -> Result<(), Cancelled>;

        const Cancelled: Cancelled;
        impl Cancelled: [Error, Shared];

        struct Instances { total: usize, dropped: usize }
        impl Instances: [Copy, Debug, Default, Eq, Shared];

        enum Language { B, Bmv, Defaults, Prioritized, Functional, Cplus, Aspmt, Flux }
        impl Language: [Copy, Debug, Eq, FromStr, Serde, Shared];
        const Language::ALL: &[Language];
        fn Language::name(Language) -> &'static str;
        fn Language::title(Language) -> &'static str;

        struct Options { language: Option<Language>, constants: Vec<(String, String)>, goal: Option<String> }
        impl Options: [Clone, Debug, Default, Serde, Shared];

        struct Program {
            language: Language, files: Vec<Arc<ParsedFile>>, constants: Vec<(String, String)>,
            included_paths: Vec<PathBuf>, includes: Vec<(Span, FileId)>,
        }
        impl Program: [Clone, Debug, Shared];
        fn Program::name_builder(&Program) -> Option<Span>;
        fn Program::name_ordering(&Program) -> Option<Span>;
        fn Program::load(&[Arc<ParsedFile>], &Options, &mut dyn Loader) -> Program;
        fn Program::from_text(impl Into<PathBuf>, &str) -> Program;
        fn Program::attach(&mut Program, SourceFile) -> FileId;
        fn Program::file(&Program, FileId) -> &ParsedFile;
        fn Program::is_goal_option(&Program, FileId) -> bool;
        fn Program::text(&Program, Span) -> &str;
        fn Program::statements(&Program) -> impl Iterator<Item = (StatementId, FileId, &'a Statement)> + Clone;
        fn Program::statement(&Program, StatementId) -> (FileId, &Statement);
        fn Program::span(&Program, StatementId) -> Span;
        fn Program::head_span(&Program, StatementId) -> Span;
        fn Program::place(&Program, Span) -> String;
        fn Program::citation(&Program, StatementId) -> String;
        fn Program::statement_at(&Program, FileId, usize) -> Option<StatementId>;
        fn Program::check_names(&Program) -> Vec<Diagnostic>;
        fn Program::analyse(&Program, &Budget) -> Result<Analysis, Cancelled>;
        fn Program::entry_points(&Program, FileId) -> Vec<EntryPoint>;
        fn Program::case_tells_variables(&Program) -> bool;
        fn Program::targets(&Program) -> Vec<Target>;
        fn Program::has_reals(&Program) -> bool;
        fn Program::is_fragment(&Program) -> bool;
        fn Program::symbols(&Program, Option<&dyn Meaning>) -> Symbols;
        fn Program::templates(&Program) -> Vec<Template>;
        fn Program::expectation(&Program, &Cursor) -> Expectation;
        fn Program::included_path_at(&Program, FileId, &Cursor, usize) -> Option<IncludedPath>;
        fn Program::is_keyword(&Program, &str) -> bool;

        fn StatementId(u32) -> StatementId;
        impl StatementId: [Copy, Debug, Hash, Ord, Shared];
    }
}

mod asp {
    use std::fmt::Debug;

    use actlang_lang::Program;
    use actlang_lang::asp::{Horizon, Names, encode, is_identifier, write_term};
    use actlang_lang::encoding::{Encoding, Refusal, Scope, Selection};
    use actlang_lang::prolog::{Term, Terms};
    use actlang_lang::theory::Theory;

    use crate::Shared;

    released! {
        fn encode(&Program, &Theory, Horizon, Selection) -> Result<Encoding, Refusal>;
        fn is_identifier(&str) -> bool;
        fn write_term(&Terms, Term) -> String;

        enum Horizon { Exactly(u32), AtMost(u32), Incremental }
        impl Horizon: [Copy, Debug, Eq, Shared];
        fn Horizon::of(&Scope) -> Horizon;

        struct Names { fluents: Vec<String>, actions: Vec<String>, time: String, bound: String }
        impl Names: [Debug, Shared];
        fn Names::new(&Theory) -> Names;
    }
}

mod cplus {
    use std::fmt::Debug;
    use std::hash::Hash;
    use std::sync::Arc;

    use actlang_lang::cplus::{CausalTheory, Constant, Head, Kind, Law, LawKind, Query, Stamp};
    use actlang_lang::diagnostic::Diagnostic;
    use actlang_lang::encoding::Refusal;
    use actlang_lang::smt::{Domain, Life, NodeId, Nodes, System, When};
    use actlang_lang::source::Span;
    use actlang_lang::{Budget, Meaning, Program, StatementId};

    use crate::Shared;

    released! {
        struct CausalTheory {
            constants: Vec<Constant>, nodes: Nodes, laws: Vec<Law>, queries: Vec<Query>, lacking: Vec<Diagnostic>,
        }
        impl CausalTheory: [Debug, Default, Meaning, Shared];
        fn CausalTheory::refuse_numeric(&CausalTheory) -> Result<(), Refusal>;
        fn CausalTheory::completion(&CausalTheory) -> System;
        fn CausalTheory::atom_text(&CausalTheory, usize, usize) -> String;
        fn CausalTheory::text(&CausalTheory, NodeId) -> String;
        fn CausalTheory::text_in(&CausalTheory, &Nodes, NodeId, i32) -> String;
        fn CausalTheory::law_text(&CausalTheory, &Law) -> String;
        fn CausalTheory::numeric_constant(&CausalTheory) -> Option<&Constant>;
        fn CausalTheory::declaration(&CausalTheory, usize) -> Span;
        fn CausalTheory::has_time(&CausalTheory) -> bool;
        fn CausalTheory::query(&CausalTheory, Option<&str>) -> Result<Option<&Query>, Refusal>;
        fn CausalTheory::goal(
            &CausalTheory, &Program, &Query, u32, &mut Nodes, &Budget,
        ) -> Result<NodeId, Box<Diagnostic>>;
        fn CausalTheory::is_shown(&CausalTheory, &Constant) -> bool;

        struct Constant { name: Arc<str>, kind: Kind, domain: Arc<Domain>, source: StatementId }
        impl Constant: [Clone, Debug, Shared];

        enum Head { False, Is(usize, usize), Equals(usize, NodeId) }
        impl Head: [Copy, Debug, Eq, Hash, Shared];

        enum Kind {
            Rigid, SimpleFluent, InertialFluent, SdFluent, AdditiveFluent, Action, ExogenousAction, AbAction, Attribute,
            AdditiveAction, Contribution,
        }
        impl Kind: [Copy, Debug, Eq, Shared];
        fn Kind::names() -> impl Iterator<Item = &'static str>;
        fn Kind::named(&str) -> Option<Kind>;
        fn Kind::name(Kind) -> &'static str;
        fn Kind::life(Kind) -> Life;
        fn Kind::is_action(Kind) -> bool;
        fn Kind::is_simple(Kind) -> bool;
        fn Kind::is_additive(Kind) -> bool;
        fn Kind::includes(Kind, Kind) -> bool;

        struct Law { kind: LawKind, head: Head, condition: NodeId, after: NodeId, source: StatementId }
        impl Law: [Copy, Debug, Eq, Hash, Shared];
        fn Law::constant(&Law) -> Option<usize>;
        fn Law::head_formula(&Law, &mut Nodes) -> NodeId;

        enum LawKind { Rigid, Static, ActionDynamic, FluentDynamic }
        impl LawKind: [Copy, Debug, Eq, Hash, Shared];
        fn LawKind::time(LawKind) -> i32;
        fn LawKind::when(LawKind) -> When;

        struct Query { label: String, shortest: u32, longest: Option<u32>, source: StatementId }
        impl Query: [Clone, Debug, Shared];
        fn Query::split(&Query, &Program) -> Vec<(Query, Stamp, Span)>;

        enum Stamp { Number(u32), Last, Other }
        impl Stamp: [Copy, Debug, Eq, Shared];
    }
}

mod defaults {
    use std::fmt::Debug;
    use std::hash::Hash;

    use actlang_lang::defaults::{Axioms, Conditional, DefaultTheory, Literal};
    use actlang_lang::prolog::{Term, Terms};
    use actlang_lang::theory::Stated;
    use actlang_lang::{Meaning, StatementId};

    use crate::Shared;

    released! {
        enum Axioms { GelfondSon, SonPontelli }
        impl Axioms: [Copy, Debug, Default, Eq, Shared];

        struct Conditional { name: Term, head: Literal, body: Vec<Literal>, source: StatementId }
        impl Conditional: [Debug, Shared];

        struct DefaultTheory {
            terms: Terms, axioms: Axioms, facts: Vec<Stated<Literal>>, rules: Vec<Conditional>,
            defaults: Vec<Conditional>, conflicts: Vec<Stated<(Term, Term)>>, blocks: Vec<Stated<(Term, Vec<Literal>)>>,
        }
        impl DefaultTheory: [Debug, Default, Meaning, Shared];
        fn DefaultTheory::asp_literal(&DefaultTheory, Literal) -> String;
        fn DefaultTheory::conclusions(&DefaultTheory) -> impl Iterator<Item = Literal>;

        struct Literal { atom: Term, value: bool }
        impl Literal: [Copy, Debug, Eq, Hash, Shared];
    }
}

mod diagnostic {
    use std::fmt::Debug;
    use std::hash::Hash;

    use actlang_lang::diagnostic::{Code, Diagnostic, Fix, Related, Severity};
    use actlang_lang::source::{FileId, Span, TextEdit, TextRange};

    use crate::{Serde, Shared};

    released! {
        enum Code {
            ArityMismatch, ConflictingCosts, ConflictingDefaults, ConflictingDomains, ConflictingEffects,
            ConflictingSettings, ConstantFluent, DeadAction, DeadLaw, EvaluationError, EvaluationLimit, FluentArity,
            ForeignNegation, Fragment, FreedFluent, IllFormedLaw, InitialIncomplete, InitialInconsistent,
            IntegerOverflow, InvalidOption, InvalidPlan, MisplacedPrime, MissingDuplicateFree, MissingInclude,
            MissingStateUpdate, MissingTimeShift, NameClash, NeverExecutable, NoGoal, NoInitialValue, NoInstances,
            NoSuccessor, Nondeterministic, NotDefinite, NotTight, NotWellFormed, OutOfDomain, OverlappingFormulas,
            PreferenceCycle, RepeatedContribution, SelfSupport, SingletonVariable, SkippedDirective, StaticLawOnDefault,
            Syntax, UnboundVariable, UncausedConstant, UndeclaredAction, UndeclaredFluent, UndeclaredName,
            UndefinedPredicate, UnknownLanguage, UnknownName, UnknownStatement, UnreadableFile, Unsupported,
            UnusedFluent,
        }
        impl Code: [Copy, Debug, Hash, Ord, Serde, Shared];
        const Code::ALL: &[Code];
        fn Code::name(Code) -> &'static str;
        fn Code::page(Code) -> &'static str;
        fn Code::from_name(&str) -> Option<Code>;

        struct Diagnostic {
            code: Code, severity: Severity, span: Option<Span>, message: String, label: Option<String>,
            help: Option<String>, related: Vec<Related>, fixes: Vec<Fix>,
        }
        impl Diagnostic: [Clone, Debug, Eq, Serde, Shared];
        fn Diagnostic::new(Code, Span, impl Into<String>) -> Diagnostic;
        fn Diagnostic::unlocated(Code, impl Into<String>) -> Diagnostic;
        fn Diagnostic::severity(Diagnostic, Severity) -> Diagnostic;
        fn Diagnostic::label(Diagnostic, impl Into<String>) -> Diagnostic;
        fn Diagnostic::help(Diagnostic, impl Into<String>) -> Diagnostic;
        fn Diagnostic::related(Diagnostic, Span, impl Into<String>) -> Diagnostic;
        fn Diagnostic::fix(Diagnostic, impl Into<String>, impl IntoIterator<Item = TextEdit>) -> Diagnostic;
        fn Diagnostic::fix_in(Diagnostic, FileId, impl Into<String>, impl IntoIterator<Item = TextEdit>) -> Diagnostic;
        fn Diagnostic::suggesting(Diagnostic, &str, &str, impl IntoIterator<Item = TextRange>) -> Diagnostic;
        fn Diagnostic::is_error(&Diagnostic) -> bool;

        struct Fix { title: String, file: FileId, edits: Vec<TextEdit> }
        impl Fix: [Clone, Debug, Eq, Serde, Shared];

        struct Related { span: Span, message: String }
        impl Related: [Clone, Debug, Eq, Serde, Shared];

        enum Severity { Error, Warning, Information }
        impl Severity: [Copy, Debug, Ord, Serde, Shared];
    }
}

mod encoding {
    use std::error::Error;
    use std::fmt::Debug;
    use std::ops::Range;

    use actlang_lang::encoding::{Encoding, Lines, Listing, Refusal, Scope, Selection, Target};
    use actlang_lang::{Program, StatementId};

    use crate::{Serde, Shared};

    released! {
        struct Encoding { text: String, mappings: Vec<(StatementId, Range<usize>)> }
        impl Encoding: [Clone, Debug, Default, Shared];

        impl Lines: [Default, Shared];
        fn Lines::push(&mut Lines, Option<StatementId>, &str);
        fn Lines::count(&Lines) -> usize;
        fn Lines::finish(Lines) -> Encoding;

        impl Listing: [Shared];
        fn Listing::new(&Program, Selection) -> Listing;
        fn Listing::general(&mut Listing, &str);
        fn Listing::instance(&mut Listing, StatementId, impl FnOnce() -> String);
        fn Listing::finish(Listing) -> Encoding;

        struct Refusal { reason: String, source_statement: Option<StatementId> }
        impl Refusal: [Clone, Error, Shared];
        fn Refusal::new(impl Into<String>) -> Refusal;
        fn Refusal::at(StatementId, impl Into<String>) -> Refusal;

        struct Scope { length: Option<u32>, max_length: Option<u32>, incremental: bool, query: Option<String> }
        impl Scope: [Clone, Debug, Default, Serde, Shared];
        const Scope::DEFAULT_LENGTH: u32;
        fn Scope::exact_length(&Scope) -> u32;

        struct Selection { statement: Option<StatementId>, instances: Option<usize>, most_lines: Option<usize> }
        impl Selection: [Copy, Debug, Default, Shared];

        enum Target { Asp, Smt, Clpfd, Defaults, Pddl }
        impl Target: [Copy, Debug, Eq, Serde, Shared];
        const Target::ALL: &[Target];
        fn Target::name(Target) -> &'static str;
        fn Target::title(Target) -> &'static str;
        fn Target::extension(Target) -> &'static str;
        fn Target::comment(Target) -> &'static str;
    }
}

mod flux {
    use actlang_lang::diagnostic::Diagnostic;
    use actlang_lang::flux::{Query, diagnostic_of};
    use actlang_lang::prolog::{Run, Stop};
    use actlang_lang::source::Span;
    use actlang_lang::{Budget, Program};

    use crate::Shared;

    released! {
        fn diagnostic_of(&Stop, Option<Span>) -> Diagnostic;

        struct Query { text: String, span: Option<Span> }
        impl Query: [Shared];
        fn Query::all(&Program) -> impl Iterator<Item = Query>;
        fn Query::parse(&str) -> Result<Query, Box<Diagnostic>>;
        fn Query::parse_for(&Program, &str) -> Result<Query, Box<Diagnostic>>;
        fn Query::run_all(&[Query], &Program, &Budget) -> impl Iterator<Item = Run>;
    }
}

mod functional {

    released! {}
}

mod functional_asp {
    use std::fmt::Debug;

    use actlang_lang::encoding::Encoding;
    use actlang_lang::functional::asp::{Flattened, Mode, Timeline, Translation};
    use actlang_lang::functional::theory::Theory;
    use actlang_lang::source::Span;
    use actlang_lang::{Program, StatementId};

    use crate::Shared;

    released! {
        struct Flattened { span: Span, value: String, literals: Vec<String> }
        impl Flattened: [Shared];

        enum Mode { Whole, Incremental, Faults }
        impl Mode: [Copy, Debug, Eq, Shared];

        enum Timeline { Exactly(u32), AtMost(u32), Prefix(u32) }
        impl Timeline: [Copy, Debug, Eq, Shared];

        struct Translation { flattened: Vec<Flattened> }
        impl Translation: [Send];
        fn Translation::of_statement(&Translation, StatementId) -> String;
        fn Translation::encoding(&Translation, &Program, Timeline) -> Encoding;
        fn Translation::needs_projection(&Translation) -> bool;
        fn Translation::for_window(&Theory, Mode) -> String;
        fn Translation::new(&Theory, Mode) -> Translation;
    }
}

mod functional_evaluate {
    use std::cell::Cell;
    use std::collections::BTreeMap;
    use std::fmt::Debug;
    use std::hash::Hash;

    use actlang_lang::functional::evaluate::{Evaluator, Interpretation, Point, Undecided};
    use actlang_lang::functional::theory::{
        Body, FunctionId, Literal, Members, Overflow, Reference, Set, Term, Theory, Value, VariableId,
    };

    use crate::Shared;

    released! {
        type Interpretation = BTreeMap<Point, Value>;

        fn Evaluator::rigid(&Theory, &Cell<u64>) -> Evaluator;
        fn Evaluator::within(Evaluator, &Interpretation, &Interpretation, u32) -> Evaluator;
        fn Evaluator::binding(Evaluator, &[(VariableId, Value)]) -> Evaluator;
        fn Evaluator::variables(&Evaluator) -> &[(VariableId, Value)];
        fn Evaluator::point(&mut Evaluator, &Reference) -> Result<Option<Point>, Undecided>;
        fn Evaluator::is_in_domain(&mut Evaluator, &Point) -> Result<bool, Undecided>;
        fn Evaluator::term(&mut Evaluator, &Term) -> Result<Option<Value>, Undecided>;
        fn Evaluator::holds(&mut Evaluator, &Literal) -> Result<bool, Undecided>;
        fn Evaluator::contains(&mut Evaluator, &Set, &Value) -> Result<bool, Undecided>;
        fn Evaluator::members(&mut Evaluator, &Set) -> Result<Members, Undecided>;
        fn Evaluator::each_instance(
            &mut Evaluator, &Body, &mut dyn FnMut(&mut Evaluator) -> Result<(), Undecided>,
        ) -> Result<(), Undecided>;

        struct Point { state: u32, function: FunctionId, arguments: Vec<Value> }
        impl Point: [Clone, Debug, Hash, Ord, Shared];

        const Undecided: Undecided;
        impl Undecided: [Debug, From<Overflow>, Shared];
    }
}

mod functional_theory {
    use std::collections::BTreeSet;
    use std::fmt::{Debug, Display};
    use std::hash::Hash;
    use std::sync::Arc;

    use actlang_lang::functional::theory::{
        Binding, Body, Function, FunctionId, Head, Kind, LARGEST, Literal, Members, Operator, Overflow, Reference,
        Relation, Rule, Set, Sort, SortId, Term, TermKind, Theory, Value, VariableId, When,
    };
    use actlang_lang::source::Span;
    use actlang_lang::{Meaning, StatementId};
    use rustc_hash::FxHashSet;

    use crate::Shared;

    released! {
        const LARGEST: i64;
        type Members = Arc<BTreeSet<Value>>;
        type Relation = actlang_lang::theory::Relation;

        struct Binding { variable: VariableId, sets: Vec<Set> }
        impl Binding: [Clone, Debug, Shared];

        struct Body { bindings: Vec<Binding>, literals: Vec<Literal> }
        impl Body: [Clone, Debug, Default, Shared];

        struct Function {
            name: Arc<str>, span: Span, statement: StatementId, kind: Kind, domain: Vec<Set>, range: Set,
            default: Option<Term>, significant_values: Vec<Value>, is_infinite: bool,
        }
        impl Function: [Debug, Shared];
        fn Function::idle_values(&Function) -> Vec<Value>;
        fn Function::is_idle(&Function, &Value) -> bool;

        fn FunctionId(usize) -> FunctionId;
        impl FunctionId: [Copy, Debug, Hash, Ord, Shared];

        enum Head { Value(Reference, Term), Choice(Reference, Set), Falsity, Goal(Literal) }
        impl Head: [Clone, Debug, Shared];
        fn Head::reference(&Head) -> Option<&Reference>;

        enum Kind { Static, Fluent, Event, Action }
        impl Kind: [Copy, Debug, Eq, Shared];
        fn Kind::noun(Kind) -> &'static str;

        enum Literal { Compare(Relation, Term, Term), Member(Term, Set), Unknown(Reference), Known(Reference) }
        impl Literal: [Clone, Debug, Shared];

        enum Operator { Add, Subtract, Multiply, Divide, Modulo, Power }
        impl Operator: [Copy, Debug, Eq, Shared];
        fn Operator::apply(Operator, &Value, &Value) -> Result<Option<Value>, Overflow>;

        const Overflow: Overflow;
        impl Overflow: [Debug, Shared];

        struct Reference { span: Span, function: FunctionId, is_primed: bool, arguments: Vec<Term> }
        impl Reference: [Clone, Debug, Shared];

        struct Rule { statement: StatementId, when: When, head: Head, body: Body }
        impl Rule: [Clone, Debug, Shared];

        enum Set {
            Boolean, Integer, Sort(SortId), Extension(FunctionId), Domain(FunctionId, usize), Range(FunctionId),
            Enumeration(Vec<Term>), Interval(Box<Term>, Box<Term>), Union(Vec<Set>), Intersection(Box<Set>, Box<Set>),
            Difference(Box<Set>, Box<Set>), Intensional(Box<Term>, Body),
        }
        impl Set: [Clone, Debug, Shared];

        struct Sort {
            name: Arc<str>, span: Span, parts: Vec<(StatementId, Set)>, is_infinite: bool, members: Option<Members>,
        }
        impl Sort: [Debug, Shared];

        fn SortId(usize) -> SortId;
        impl SortId: [Copy, Debug, Hash, Ord, Shared];

        struct Term { span: Span, kind: TermKind }
        impl Term: [Clone, Debug, Shared];
        fn Term::as_value(&Term) -> Option<&Value>;
        fn Term::as_reference(&Term) -> Option<&Reference>;

        enum TermKind {
            Value(Value), Variable(VariableId), Reference(Reference), Arithmetic(Operator, Box<Term>, Box<Term>),
        }
        impl TermKind: [Clone, Debug, Shared];

        struct Theory {
            sorts: Vec<Sort>, functions: Vec<Function>, rules: Vec<Rule>, variables: Vec<Arc<str>>,
            constants: Vec<(Arc<str>, Value)>, is_well_formed: bool,
        }
        impl Theory: [Debug, Default, Meaning, Shared];
        fn Theory::defined_by(&Theory, &Rule) -> Option<FunctionId>;
        fn Theory::backward_rule(&Theory) -> Option<&Rule>;
        fn Theory::attributes(&Theory) -> FxHashSet<FunctionId>;
        fn Theory::entanglement(&Theory) -> Option<(StatementId, String)>;
        fn Theory::may_end_anywhere(&Theory) -> bool;
        fn Theory::chosen_functions(&Theory) -> FxHashSet<FunctionId>;
        fn Theory::function(&Theory, FunctionId) -> &Function;
        fn Theory::function_ids(&Theory) -> impl Iterator<Item = FunctionId>;
        fn Theory::has_time(&Theory) -> bool;
        fn Theory::name_of(&Theory, FunctionId, &[Value]) -> String;

        enum Value { Integer(i64), Name(Arc<str>) }
        impl Value: [Clone, Debug, Display, Hash, Ord, Shared];
        fn Value::boolean(bool) -> Value;
        fn Value::as_boolean(&Value) -> Option<bool>;

        fn VariableId(usize) -> VariableId;
        impl VariableId: [Copy, Debug, Hash, Ord, Shared];

        enum When { Once, Initially, Always, Acting, Transition, Finally }
        impl When: [Copy, Debug, Eq, Shared];
    }
}

mod functional_walk {
    use std::collections::BTreeSet;

    use actlang_lang::functional::theory::{
        Body, Function, FunctionId, Head, Literal, Reference, Rule, Set, Term, VariableId,
    };
    use actlang_lang::functional::walk::Node;

    use crate::Shared;

    released! {
        enum Node {
            Term(&Term), Reference(&Reference), Set(&Set), Literal(&Literal), Head(&Head), Body(&Body), Rule(&Rule),
            Definition(&Function),
        }
        impl Node: [Copy, Shared];
        fn Node::walk(Node<'a>, impl Fn(Node<'a>) -> bool) -> impl Iterator<Item = Node<'a>>;
        fn Node::descendants(Node<'a>) -> impl Iterator<Item = Node<'a>>;
        fn Node::functions(Node) -> impl Iterator<Item = (FunctionId, bool)>;
        fn Node::free_variables(Node) -> BTreeSet<VariableId>;
    }
}

mod ide {
    use std::fmt::Debug;
    use std::hash::Hash;
    use std::sync::Arc;

    use actlang_lang::encoding::Target;
    use actlang_lang::ide::{
        Bracket, Cursor, EntryPoint, Expectation, IncludedPath, Inquiry, Occurrence, Paragraph, Symbol, SymbolKind,
        Symbols, Template, comment_on, translations,
    };
    use actlang_lang::source::{FileId, Span, TextRange};
    use actlang_lang::syntax::{ParsedFile, Token};
    use actlang_lang::{Meaning, Program, StatementId};
    use indexmap::IndexSet;
    use rustc_hash::FxBuildHasher;

    use crate::{Serde, Shared};

    released! {
        fn comment_on(&Program, StatementId) -> Option<String>;
        fn translations(&dyn Meaning, &Program, StatementId, &[Target]) -> Vec<Paragraph>;

        struct Bracket { functor: Option<&str>, argument: usize }
        impl Bracket: [Copy, Debug, Shared];

        struct Cursor {
            word: TextRange, tokens: Vec<Token>, brackets: Vec<Bracket>, in_body: bool, statement: TextRange,
        }
        impl Cursor: [Debug, Shared];
        fn Cursor::new(&ParsedFile, usize) -> Option<Cursor>;
        fn Cursor::follows_operator(&Cursor) -> bool;
        fn Cursor::calls(&Cursor) -> impl DoubleEndedIterator<Item = (&'a str, usize)>;

        struct EntryPoint { inquiry: Inquiry, title: &'static str, range: TextRange, query: Option<String> }
        impl EntryPoint: [Clone, Debug, Shared];

        struct Expectation { starts_statement: bool, kinds: Vec<SymbolKind> }
        impl Expectation: [Clone, Debug, Default, Shared];

        struct IncludedPath { folder: TextRange, name: TextRange, is_quoted: bool }
        impl IncludedPath: [Copy, Debug, Shared];

        enum Inquiry { Plan, Models, Query }
        impl Inquiry: [Copy, Debug, Eq, Serde, Shared];

        struct Occurrence { symbol: usize, span: Span, term: TextRange, statement: StatementId, is_definition: bool }
        impl Occurrence: [Copy, Debug, Shared];

        enum Paragraph {
            Text(String), Code { language: &'static str, text: String }, Statements(&'static str, Vec<StatementId>),
        }
        impl Paragraph: [Clone, Debug, Shared];

        struct Symbol { kind: SymbolKind, name: Arc<str>, arity: usize, scope: Option<StatementId> }
        impl Symbol: [Clone, Debug, Eq, Hash, Shared];
        fn Symbol::label(&Symbol) -> String;
        fn Symbol::competes_with(&Symbol, &Symbol) -> bool;

        enum SymbolKind {
            Fluent, Action, Sort, Function, Macro, Rule, Predicate, Object, Variable, Law, Library, Connective,
        }
        impl SymbolKind: [Copy, Debug, Eq, Hash, Shared];
        fn SymbolKind::noun(SymbolKind) -> &'static str;
        fn SymbolKind::is_own(SymbolKind) -> bool;

        struct Symbols { all: IndexSet<Symbol, FxBuildHasher>, occurrences: Vec<Occurrence> }
        impl Symbols: [Debug, Default, Shared];
        fn Symbols::at(&Symbols, FileId, usize) -> Option<&Occurrence>;
        fn Symbols::of(&Symbols, usize) -> impl Iterator<Item = &'a Occurrence>;
        fn Symbols::representatives(&Symbols) -> Vec<&Occurrence>;

        struct Template {
            kind: SymbolKind, name: &'static str, parameters: Vec<String>, statement: Option<&'static str>,
            documentation: &'static str,
        }
        impl Template: [Clone, Debug, Shared];
    }
}

mod prolog {
    use std::borrow::Cow;
    use std::collections::BTreeSet;
    use std::error::Error;
    use std::fmt::Debug;
    use std::hash::Hash;
    use std::ops::Range;

    use actlang_lang::prolog::{
        Agent, Answer, Binding, Call, Database, Fault, Knowledge, Limit, Machine, Run, Step, Stop, Symbol, Term, Terms,
        agent_predicates, calls, constant_integer, goal_arguments, is_function, is_provided, is_reserved,
        parameter_names, provided_predicates, quoted,
    };
    use actlang_lang::source::{FileId, Span};
    use actlang_lang::syntax::Statement;
    use actlang_lang::{Budget, Program};

    use crate::Shared;

    released! {
        fn agent_predicates() -> &'static BTreeSet<(&'static str, usize)>;
        fn calls(&actlang_lang::syntax::Term) -> impl Iterator<Item = Call<'a>>;
        fn constant_integer(&Terms, Term) -> Option<i64>;
        fn goal_arguments(&str, usize) -> (Range<usize>, usize);
        fn is_function(&str, usize) -> bool;
        fn is_provided(&str, usize) -> bool;
        fn is_reserved(&str, usize) -> bool;
        fn parameter_names(&str, usize) -> Vec<String>;
        fn provided_predicates() -> impl Iterator<Item = (&'static str, usize)>;
        fn quoted(&str) -> Cow<str>;

        struct Agent { program: &Program, dynamic: Vec<(&str, usize)>, fluents: Vec<(&str, usize)> }
        impl Agent: [Shared];
        fn Agent::run(&Agent, &actlang_lang::syntax::Term, Option<FileId>, &Budget) -> Run;

        struct Answer { bindings: Vec<(String, Binding)>, constraints: Vec<String> }
        impl Answer: [Debug, Default, Shared];

        struct Binding { text: String, knowledge: Option<Knowledge> }
        impl Binding: [Debug, Shared];

        struct Call { term: &actlang_lang::syntax::Term, name: &str, arity: usize }
        impl Call: [Copy, Shared];

        impl Database: [Send];
        fn Database::new(&mut Terms, impl Iterator<Item = (usize, FileId, &'a Statement)>) -> Database;

        enum Fault {
            Unbound(Cow<'static, str>), Type { expected: Cow<'static, str>, found: String }, DivisionByZero,
            Overflow, NotFinite,
            NotDynamic(String), Lacks(String, String), Argument(String), Lacking(String), LackingFunction(String),
            Thrown(String), Halted, Limit(Limit), Cancelled,
        }
        impl Fault: [Clone, Eq, Error, Shared];

        struct Knowledge {
            holds: Vec<String>, not_holds: Vec<String>, no_other: Vec<String>, disjunctions: Vec<Vec<String>>,
            is_closed: bool, is_duplicate_free: bool,
        }
        impl Knowledge: [Clone, Debug, Default, Eq, Shared];
        fn Knowledge::lines(&Knowledge) -> Vec<String>;

        enum Limit { Steps(u64), CallDepth, Memory, SystemMemory, TermDepth, TermSize, Instances, Revisions }
        impl Limit: [Copy, Eq, Error, Shared];
        const Limit::{CALL_DEPTH, MEMORY, TERM_DEPTH, TERM_SIZE, REVISIONS, INSTANCES}: usize;

        fn Machine::new(&Database, &mut Terms, &Budget) -> Machine;
        fn Machine::solve(&mut Machine, &str, usize, impl FnMut(&Terms, usize, Term) -> Result<(), Limit>) -> Vec<Stop>;

        struct Run {
            result: Result<Option<Answer>, Stop>, output: String, output_is_cut_short: bool, steps: Vec<Step>,
            undefined: Vec<(String, Option<Span>)>, refused: Option<String>, has_drawn_random_numbers: bool,
        }
        impl Run: [Debug, Shared];

        struct Step { number: usize, action: String, percepts: Vec<String>, taught: Option<Knowledge> }
        impl Step: [Clone, Debug, Shared];

        struct Stop { fault: Fault, tag: usize, goal: Option<Span> }
        impl Stop: [Debug, Shared];

        impl Symbol: [Copy, Debug, Hash, Ord, Shared];
        const Symbol::{
            NIL, CONS, BRACES, COMMA, NEG, MNEG, LESS, EQUAL, GREATER, NECK, TRUE, PLUS, MINUS, TIMES, DIVIDE, QUOTIENT,
            MOD, REM, DIV, MIN, MAX, ABS, SIGN, GCD, POWER, CARET, SHIFT_LEFT, SHIFT_RIGHT, BIT_AND, BIT_OR, XOR,
            BIT_NOT, INTEGER, ROUND, TRUNCATE, FLOOR, CEILING, FLOAT, SQRT, LOG, LOG2, EXP, SIN, COS, TAN, ASIN, ACOS,
            ATAN, ATAN2, PI, E,
        }: Symbol;

        enum Term { Integer(i64), Float(u64), Atom(Symbol), Variable(usize), Compound(usize) }
        impl Term: [Copy, Debug, Eq, Hash, Shared];

        impl Terms: [Clone, Debug, Default, Shared];
        fn Terms::symbol(&mut Terms, &str) -> Symbol;
        fn Terms::name(&Terms, Symbol) -> &str;
        fn Terms::apply(&mut Terms, Symbol, &[Term]) -> Term;
        fn Terms::list(&mut Terms, &[Term], Term) -> Term;
        fn Terms::parts(&Terms, usize) -> (Symbol, &[Term]);
        fn Terms::as_apply(&Terms, Term) -> Option<(Symbol, &[Term])>;
        fn Terms::view(&Terms, Term) -> Option<(&str, &[Term])>;
        fn Terms::signature(&Terms, Term) -> Option<(&str, usize)>;
        fn Terms::items(&Terms, Term) -> (Vec<Term>, Term);
        fn Terms::is_ground(&Terms, Term) -> bool;
        fn Terms::size(&Terms, Term) -> u32;
        fn Terms::depth(&Terms, Term) -> u16;
        fn Terms::memory(&Terms) -> usize;
        fn Terms::compact(&Terms, Term) -> String;
        fn Terms::spaced(&Terms, Term) -> String;
        fn Terms::brief(&Terms, Term) -> String;
    }
}

mod smt {
    use std::fmt::{Debug, Display};
    use std::hash::Hash;
    use std::ops::{Index, Range};
    use std::sync::Arc;

    use actlang_lang::encoding::{Encoding, Refusal, Selection};
    use actlang_lang::smt::{
        Assertion, Domain, Evaluation, Life, Node, NodeId, Nodes, Number, Operation, Reading, Script, Slot, System,
        Valuation, Value, Variable, When, approximately, encode_transitions, system_of_transitions,
    };
    use actlang_lang::theory::{Relation, Theory};
    use actlang_lang::{Program, StatementId};
    use indexmap::IndexSet;
    use num_rational::Ratio;
    use rustc_hash::FxBuildHasher;

    use crate::Shared;

    released! {
        type Number = Ratio<i64>;
        type Valuation = Vec<Vec<Reading>>;
        fn approximately(Number) -> f64;
        fn encode_transitions(&Program, &Theory, u32, Selection) -> Result<Encoding, Refusal>;
        fn system_of_transitions(&Theory) -> System;

        struct Assertion { when: When, formula: NodeId, source: Option<StatementId> }
        impl Assertion: [Copy, Debug, Shared];

        enum Domain {
            Listed(IndexSet<Value, FxBuildHasher>), Numeric { is_integer: bool, bounds: Option<(Number, Number)> },
        }
        impl Domain: [Clone, Debug, Display, PartialEq, Shared];
        const Domain::{REAL, INTEGER}: Domain;
        fn Domain::listing(impl IntoIterator<Item = Value>) -> Domain;
        fn Domain::boolean() -> Domain;
        fn Domain::is_boolean(&Domain) -> bool;
        fn Domain::values(&Domain) -> Option<&IndexSet<Value, FxBuildHasher>>;
        fn Domain::iter(&Domain) -> impl Iterator<Item = &'a Value> + Clone;
        fn Domain::position(&Domain, &Value) -> Option<usize>;
        fn Domain::is_foreign_to(&Domain, &Domain) -> bool;
        fn Domain::has_only_numbers(&Domain) -> bool;
        fn Domain::contains(&Domain, &Value) -> bool;

        impl Evaluation: [Shared];
        fn Evaluation::new(&System, &Valuation) -> Evaluation;
        fn Evaluation::violation(&mut Evaluation, u32) -> Option<(Assertion, u32)>;
        fn Evaluation::truth(&mut Evaluation, NodeId, u32) -> Option<bool>;

        enum Life { Rigid, State, Step }
        impl Life: [Copy, Debug, Eq, Shared];
        fn Life::times(Life, u32) -> Range<u32>;
        fn Life::index(Life, u32) -> u32;

        enum Node {
            Is(Slot, usize), Compare(Relation, NodeId, NodeId), IsInteger(NodeId), Since(u32), Not(NodeId),
            All(Box<[NodeId]>), Any(Box<[NodeId]>), Iff(NodeId, NodeId), ExactlyOne(Box<[NodeId]>), Number(Number),
            Of(Slot), Binary(Operation, NodeId, NodeId), Abs(NodeId), Sum(Box<[NodeId]>), Reified(NodeId),
        }
        impl Node: [Clone, Debug, Eq, Hash, Shared];

        fn NodeId(u32) -> NodeId;
        impl NodeId: [Copy, Debug, Hash, Ord, Shared];
        const NodeId::{TRUE, FALSE}: NodeId;
        fn NodeId::of(bool) -> NodeId;

        impl Nodes: [Clone, Debug, Default, Index<NodeId>, Shared];
        fn Nodes::count(&Nodes) -> usize;
        fn Nodes::add(&mut Nodes, Node) -> NodeId;
        fn Nodes::number(&mut Nodes, impl Into<Number>) -> NodeId;
        fn Nodes::not(&mut Nodes, NodeId) -> NodeId;
        fn Nodes::all(&mut Nodes, impl IntoIterator<Item = NodeId>) -> NodeId;
        fn Nodes::any(&mut Nodes, impl IntoIterator<Item = NodeId>) -> NodeId;
        fn Nodes::junction(&mut Nodes, bool, impl IntoIterator<Item = NodeId>) -> NodeId;
        fn Nodes::implies(&mut Nodes, NodeId, NodeId) -> NodeId;
        fn Nodes::iff(&mut Nodes, NodeId, NodeId) -> NodeId;
        fn Nodes::compare(&mut Nodes, NodeId, Relation, NodeId) -> NodeId;
        fn Nodes::conjuncts(&Nodes, &NodeId) -> &[NodeId];

        enum Operation { Add, Subtract, Multiply, Divide, Quotient, Modulo, Min, Max }
        impl Operation: [Copy, Debug, Eq, Hash, Shared];
        fn Operation::divides(Operation) -> bool;
        fn Operation::apply(Operation, Number, Number) -> Option<Number>;
        fn Operation::symbol(Operation) -> &'static str;

        enum Reading { Position(usize), Integer(i64), Real(f64) }
        impl Reading: [Copy, Debug, PartialEq, Shared];

        fn Script::new(&System, u32) -> Result<Script, Refusal>;
        fn Script::export(&Program, &System, u32, Selection) -> Result<Encoding, Refusal>;
        fn Script::problem(&mut Script) -> String;
        fn Script::name(&Script, usize, u32) -> String;
        fn Script::reading(&Script, usize, &str) -> Option<Reading>;
        fn Script::has(&Script, usize, u32, Reading) -> Option<String>;

        struct Slot { variable: usize, time: i32 }
        impl Slot: [Copy, Debug, Eq, Hash, Shared];
        fn Slot::at(Slot, u32) -> u32;

        struct System { variables: Vec<Variable>, nodes: Nodes, assertions: Vec<Assertion> }
        impl System: [Clone, Debug, Default, Shared];
        fn System::assert(&mut System, When, NodeId, Option<StatementId>);

        enum Value { Number(Number), Boolean(bool), Name(Arc<str>) }
        impl Value: [Clone, Debug, Display, Hash, Ord, Shared];
        fn Value::integer(i64) -> Value;
        fn Value::none() -> Value;
        fn Value::as_number(&Value) -> Option<Number>;
        fn Value::as_integer(&Value) -> Option<i64>;

        struct Variable { name: Arc<str>, life: Life, domain: Arc<Domain>, is_auxiliary: bool }
        impl Variable: [Clone, Debug, Shared];
        fn Variable::is_real(&Variable) -> bool;

        enum When { At(u32), Always, Later, Last }
        impl When: [Copy, Debug, Eq, Hash, Shared];
        fn When::states(When, u32) -> Range<u32>;
    }
}

mod source {
    use std::fmt::Debug;
    use std::hash::Hash;
    use std::path::PathBuf;
    use std::sync::Arc;

    use actlang_lang::source::{FileId, SourceFile, Span, TextEdit, TextRange};

    use crate::{Serde, Shared};

    released! {
        fn FileId(u32) -> FileId;
        impl FileId: [Copy, Debug, Hash, Ord, Serde, Shared];

        struct SourceFile { path: PathBuf, text: Arc<str> }
        impl SourceFile: [Clone, Debug, Shared];
        fn SourceFile::new(impl Into<PathBuf>, impl Into<Arc<str>>) -> SourceFile;
        fn SourceFile::line_of(&SourceFile, usize) -> usize;
        fn SourceFile::line(&SourceFile, usize) -> TextRange;
        fn SourceFile::line_and_column(&SourceFile, usize) -> (usize, usize);
        fn SourceFile::line_end(&SourceFile) -> &str;

        struct Span { file: FileId, range: TextRange }
        impl Span: [Copy, Debug, Hash, Ord, Serde, Shared];

        struct TextEdit { range: TextRange, text: String }
        impl TextEdit: [Clone, Debug, Eq, Serde, Shared];
        fn TextEdit::replace(TextRange, impl Into<String>) -> TextEdit;
        fn TextEdit::insert(usize, impl Into<String>) -> TextEdit;
        fn TextEdit::between(&str, &str) -> TextEdit;
        fn TextEdit::carry(&TextEdit, TextRange) -> Option<TextRange>;
        fn TextEdit::apply_all(&str, &[TextEdit]) -> String;

        struct TextRange { start: usize, end: usize }
        impl TextRange: [Copy, Debug, Default, Hash, Ord, Serde, Shared];
        fn TextRange::new(usize, usize) -> TextRange;
        fn TextRange::empty(usize) -> TextRange;
        fn TextRange::touches(TextRange, usize) -> bool;
        fn TextRange::covers(TextRange, TextRange) -> bool;
        fn TextRange::of(TextRange, &str) -> &str;
        fn TextRange::shifted(TextRange, isize) -> TextRange;
        fn TextRange::in_file(TextRange, FileId) -> Span;
    }
}

mod syntax {
    use std::fmt::Debug;
    use std::sync::Arc;

    use actlang_lang::diagnostic::Diagnostic;
    use actlang_lang::source::{FileId, SourceFile, TextEdit, TextRange};
    use actlang_lang::syntax::{
        ParsedFile, Statement, StatementKind, SyntaxError, Term, TermKind, Token, TokenKind, format, plain,
    };

    use crate::Shared;

    released! {
        fn format(&ParsedFile) -> String;
        fn plain(char) -> Option<&'static str>;

        struct ParsedFile { source: SourceFile, statements: Vec<Statement>, comments: Vec<TextRange> }
        impl ParsedFile: [Debug, Shared];
        fn ParsedFile::new(SourceFile) -> ParsedFile;
        fn ParsedFile::reparse(SourceFile, Option<&ParsedFile>) -> ParsedFile;
        fn ParsedFile::recycle(ParsedFile, SourceFile) -> ParsedFile;
        fn ParsedFile::like(&ParsedFile, &str) -> ParsedFile;
        fn ParsedFile::tokens(&ParsedFile, TextRange) -> Vec<Token>;
        fn ParsedFile::text(&ParsedFile) -> &Arc<str>;
        fn ParsedFile::statement_at(&ParsedFile, usize) -> Option<usize>;

        struct Statement { range: TextRange, kind: StatementKind, error: Option<Box<SyntaxError>> }
        impl Statement: [Clone, Debug, PartialEq, Shared];
        fn Statement::head(&Statement) -> Option<&Term>;
        fn Statement::body(&Statement) -> Option<&Term>;
        fn Statement::terms(&Statement) -> impl Iterator<Item = &'a Term>;

        enum StatementKind { Clause { head: Term, body: Option<Term>, is_keyword_law: bool }, Directive(Term), Broken }
        impl StatementKind: [Clone, Debug, PartialEq, Shared];

        struct SyntaxError { range: TextRange, message: String, fix: Option<(String, TextEdit)> }
        impl SyntaxError: [Clone, Debug, PartialEq, Shared];
        fn SyntaxError::to_diagnostic(&SyntaxError, FileId) -> Diagnostic;

        struct Term { range: TextRange, kind: TermKind }
        impl Term: [Clone, Debug, PartialEq, Shared];
        fn Term::apply(&str, Vec<Term>, TextRange) -> Term;
        fn Term::as_apply(&Term) -> Option<(&str, &[Term])>;
        fn Term::signature(&Term) -> Option<(&str, usize)>;
        fn Term::as_variable(&Term) -> Option<&str>;
        fn Term::name_range(&Term) -> TextRange;
        fn Term::children(&Term) -> impl DoubleEndedIterator<Item = &'a Term>;
        fn Term::descendants(&Term) -> impl Iterator<Item = &'a Term>;
        fn Term::chain(&Term, &str) -> impl Iterator<Item = &'a Term>;

        enum TermKind {
            Variable(Arc<str>), Integer(i64), Float(f64),
            Apply { name: Arc<str>, name_range: TextRange, arguments: Vec<Term> },
            List { items: Vec<Term>, tail: Option<Box<Term>> },
        }
        impl TermKind: [Clone, Debug, PartialEq, Shared];

        struct Token { kind: TokenKind, range: TextRange, text: &str }
        impl Token: [Copy, Debug, Shared];

        enum TokenKind { Name, Variable, Constant, Open, Close, Comma, Bar, Neck, FullStop, Symbol, Unknown }
        impl TokenKind: [Copy, Debug, Eq, Shared];
    }
}

mod theory {
    use std::collections::BTreeSet;
    use std::fmt::{Debug, Display};
    use std::hash::Hash;
    use std::ops::ControlFlow;

    use actlang_lang::prolog::{Term, Terms};
    use actlang_lang::source::Span;
    use actlang_lang::theory::{
        Action, ActionId, Boolean, Closure, Comparison, Constraint, Dialect, Domain, DynamicLaw, Executability,
        Expression, Fluent, FluentId, Formula, History, Implications, Interval, Laws, Literal, MultiValued, Operator,
        Preference, Preferences, Query, Relation, Release, State, Stated, StaticLaw, Theory, Trajectory,
        floored_modulo, has_value, lacks_value,
    };
    use actlang_lang::{Meaning, Program, StatementId};

    use crate::Shared;

    released! {
        type Constraint = Formula<Comparison>;
        type State = Vec<i64>;
        fn floored_modulo(i64, i64) -> i64;
        fn has_value(FluentId, i64) -> Constraint;
        fn lacks_value(FluentId, i64) -> Constraint;

        struct Action { term: Term, stated_cost: Option<Stated<i64>>, source: StatementId }
        impl Action: [Clone, Debug, Shared];
        fn Action::cost(&Action) -> i64;

        fn ActionId(u32) -> ActionId;
        impl ActionId: [Copy, Debug, Hash, Ord, Shared];
        fn ActionId::index(ActionId) -> usize;

        struct Boolean {
            laws: Laws<Literal>, goals: Vec<Stated<Formula<Literal>>>, preferences: Preferences,
            queries: Vec<Stated<Query>>,
        }
        impl Boolean: [Clone, Debug, Default, Shared];

        struct Closure { allowance: u64 }
        impl Closure: [Shared];
        fn Closure::new(&[Fluent], impl Iterator<Item = &'a StaticLaw<Literal>>) -> Closure;
        fn Closure::words(&[Fluent]) -> usize;
        fn Closure::derived(Closure, impl Iterator<Item = Literal>) -> impl Fn(Literal) -> bool;
        fn Closure::initial_states(
            &mut Closure, impl Iterator<Item = Literal>, &mut dyn FnMut(&[u64]) -> ControlFlow<()>,
        ) -> ControlFlow<()>;
        fn Closure::successors(
            &mut Closure, &[u64], impl Iterator<Item = Literal>, &mut dyn FnMut(&[u64]) -> ControlFlow<()>,
        ) -> ControlFlow<()>;

        struct Comparison { left: Expression, relation: Relation, right: Expression, releases_only_left: bool }
        impl Comparison: [Clone, Debug, Eq, Hash, Shared];

        enum Dialect { Boolean(Boolean), MultiValued(MultiValued) }
        impl Dialect: [Clone, Debug, Shared];

        impl Domain: [Clone, Debug, Display, Eq, Shared];
        fn Domain::boolean() -> Domain;
        fn Domain::range(i64, i64) -> Option<Domain>;
        fn Domain::of_values(impl IntoIterator<Item = i64>) -> Option<Domain>;
        fn Domain::ranges(&Domain) -> &[Interval];
        fn Domain::hull(&Domain) -> Interval;
        fn Domain::contains(&Domain, i64) -> bool;
        fn Domain::within(&Domain, Interval) -> Option<Interval>;

        struct DynamicLaw<u8> { action: ActionId, effect: u8, conditions: Box<[u8]>, source: StatementId }
        impl DynamicLaw<u8>: [Clone, Debug, Shared];

        struct Executability<u8> { action: ActionId, conditions: Box<[u8]>, source: StatementId }
        impl Executability<u8>: [Clone, Debug, Shared];

        enum Expression {
            Constant(i64), Fluent(FluentId, u32), Abs(Box<Expression>), Binary(Operator, Box<[Expression; 2]>),
            Rei(Box<Constraint>),
        }
        impl Expression: [Clone, Debug, Eq, Hash, Shared];
        fn Expression::binary(Operator, Expression, Expression) -> Expression;
        fn Expression::value(&Expression, &impl Fn(FluentId, u32) -> Option<i64>) -> Option<i64>;
        fn Expression::for_each_fluent(&Expression, &mut dyn FnMut(FluentId, u32));
        fn Expression::current_fluents(&Expression) -> Vec<FluentId>;
        fn Expression::bounds(&Expression, &[Fluent], &mut i64) -> Interval;

        struct Fluent { term: Term, domain: Domain, default: Option<Stated<bool>>, source: StatementId }
        impl Fluent: [Clone, Debug, Shared];

        fn FluentId(u32) -> FluentId;
        impl FluentId: [Copy, Debug, Hash, Ord, Shared];
        fn FluentId::index(FluentId) -> usize;

        enum Formula<u8> { Atom(u8), Not(Box<Formula<u8>>), All(Vec<Formula<u8>>), Any(Vec<Formula<u8>>) }
        impl Formula<u8>: [Clone, Debug, Hash, Ord, Shared];
        const Formula::FALSE: Formula<u8>;
        fn Formula::compare(Expression, Relation, Expression) -> Formula<Comparison>;
        fn Formula::assign(FluentId, Expression) -> Formula<Comparison>;
        fn Formula::holds(&Formula<Comparison>, &impl Fn(FluentId, u32) -> Option<i64>) -> bool;
        fn Formula::for_each_fluent(&Formula<Comparison>, &mut dyn FnMut(FluentId, u32));
        fn Formula::fluents(&Formula<Comparison>) -> Vec<FluentId>;
        fn Formula::reads_past(&Formula<Comparison>) -> bool;
        fn Formula::released(&Formula<Comparison>) -> Vec<FluentId>;
        fn Formula::as_assignment(&Formula<Comparison>) -> Option<(FluentId, &Expression)>;
        fn Formula::largest_value(&Formula<Comparison>, &[Fluent]) -> i64;
        fn Formula::negated(Formula<u8>) -> Formula<u8>;
        fn Formula::conjuncts(&Formula<u8>) -> &[Formula<u8>];
        fn Formula::nested_conjuncts(&Formula<u8>) -> Vec<&Formula<u8>>;
        fn Formula::normalised(Formula<u8>) -> Formula<u8>;
        fn Formula::satisfied(&Formula<u8>, &impl Fn(&u8) -> bool) -> bool;
        fn Formula::for_each_atom(&Formula<u8>, &mut dyn FnMut(&u8));

        struct History { values: &[i64], fluents: usize }
        impl History: [Copy, Shared];
        const History::NONE: History;
        fn History::get(History, FluentId, u32) -> Option<i64>;

        impl Implications: [Shared];
        fn Implications::new(&[StaticLaw<Literal>]) -> Implications;
        fn Implications::closure(&Implications, Vec<Literal>) -> BTreeSet<Literal>;

        struct Interval { low: i64, high: i64 }
        impl Interval: [Copy, Debug, Eq, Hash, Shared];
        const Interval::LARGEST: i64;
        fn Interval::new(i64, i64) -> Interval;
        fn Interval::point(i64) -> Interval;
        fn Interval::as_point(Interval) -> Option<i64>;
        fn Interval::contains(Interval, i64) -> bool;
        fn Interval::intersection(Interval, Interval) -> Option<Interval>;
        fn Interval::magnitude(Interval) -> i64;

        struct Laws<u8> {
            dynamic: Vec<DynamicLaw<u8>>, statics: Vec<StaticLaw<u8>>, executability: Vec<Executability<u8>>,
            initially: Vec<Stated<u8>>,
        }
        impl Laws<u8>: [Clone, Debug, Default, Shared];
        fn Laws::parts(&Laws<u8>) -> impl Iterator<Item = (StatementId, &'a u8)>;

        impl Literal: [Copy, Debug, Hash, Ord, Shared];
        fn Literal::new(FluentId, bool) -> Literal;
        fn Literal::fluent(Literal) -> FluentId;
        fn Literal::value(Literal) -> bool;
        fn Literal::complement(Literal) -> Literal;
        fn Literal::holds_in(Literal, &[u64]) -> bool;

        struct MultiValued {
            laws: Laws<Constraint>, goals: Vec<Stated<Constraint>>, always: Vec<Stated<Constraint>>,
            timed: Vec<Stated<(u32, Constraint)>>, cost_bounds: Vec<Stated<(Relation, i64)>>,
        }
        impl MultiValued: [Clone, Debug, Default, Shared];
        fn MultiValued::constraints(&MultiValued) -> impl Iterator<Item = (StatementId, &'a Constraint)>;

        enum Operator { Add, Subtract, Multiply, Divide, Modulo }
        impl Operator: [Copy, Debug, Eq, Hash, Shared];
        fn Operator::apply(Operator, i64, i64) -> Option<i64>;
        fn Operator::divides(Operator) -> bool;
        fn Operator::bounds(Operator, Interval, Interval) -> Option<Interval>;

        struct Preference<u8> { better: u8, worse: u8, conditions: Box<[Literal]>, source: StatementId }
        impl Preference<u8>: [Clone, Debug, Shared];

        struct Preferences { actions: Vec<Preference<ActionId>>, finals: Vec<Preference<Formula<Literal>>> }
        impl Preferences: [Clone, Debug, Default, Shared];

        struct Query { text: String, formula: Formula<Literal>, actions: Vec<Result<ActionId, Term>> }
        impl Query: [Clone, Debug, Shared];

        enum Relation { Equal, Different, Less, AtMost, Greater, AtLeast }
        impl Relation: [Copy, Debug, Eq, Hash, Shared];
        const Relation::ALL: [Relation; 6];
        fn Relation::symbol(Relation) -> &'static str;
        fn Relation::holds(Relation, u8, u8) -> bool;
        fn Relation::negated(Relation) -> Relation;
        fn Relation::mirrored(Relation) -> Relation;
        fn Relation::can_hold(Relation, Interval, Interval) -> bool;
        fn Relation::word(Relation) -> &'static str;

        struct Release { allowance: u64 }
        impl Release: [Shared];
        fn Release::new(&[Fluent], &MultiValued, &dyn Fn(StatementId) -> bool) -> Release;
        fn Release::initial_states(&mut Release, &mut dyn FnMut(&[i64]) -> ControlFlow<()>) -> ControlFlow<()>;
        fn Release::initial_states_where(
            &mut Release, &[&Constraint], &mut dyn FnMut(&[i64]) -> ControlFlow<()>,
        ) -> ControlFlow<()>;
        fn Release::initial_intervals(&mut Release) -> Option<Vec<Interval>>;
        fn Release::successors(
            &mut Release, &[&Constraint], &[FluentId], History, u32, &mut dyn FnMut(&[i64]) -> ControlFlow<()>,
        ) -> ControlFlow<()>;

        struct Stated<u8> { what: u8, source: StatementId }
        impl Stated<u8>: [Copy, Debug, Shared];

        struct StaticLaw<u8> { head: u8, conditions: Box<[u8]>, source: StatementId }
        impl StaticLaw<u8>: [Clone, Debug, Shared];

        struct Theory {
            terms: Terms, fluents: Vec<Fluent>, actions: Vec<Action>, dialect: Dialect, max_length: Option<u32>,
        }
        impl Theory: [Clone, Debug, Meaning, Shared];
        fn Theory::declaration(&Theory, &Program, StatementId, Term) -> Span;
        fn Theory::add_fluent(&mut Theory, i64, i64, StatementId) -> FluentId;
        fn Theory::without_goal(&Theory) -> Theory;
        fn Theory::following(Theory, &[ActionId]) -> Theory;
        fn Theory::beginning(Theory, &[ActionId]) -> Theory;
        fn Theory::continuing(Theory, &Trajectory) -> (Theory, usize);
        fn Theory::initial_states(&Theory, &dyn Fn(StatementId) -> bool, usize) -> (Vec<State>, bool);
        fn Theory::open_fluents(&Theory) -> Vec<FluentId>;
        fn Theory::literal_name(&Theory, Literal) -> String;
        fn Theory::formula_text(&Theory, &Formula<Literal>) -> String;
        fn Theory::constraint_text(&Theory, &Constraint) -> String;
        fn Theory::fluent_ids(&Theory) -> impl ExactSizeIterator<Item = FluentId> + Clone;
        fn Theory::action_ids(&Theory) -> impl ExactSizeIterator<Item = ActionId>;
        fn Theory::fluent_name(&Theory, FluentId) -> String;
        fn Theory::action_name(&Theory, ActionId) -> String;
        fn Theory::law_count(&Theory) -> usize;
        fn Theory::unpack(&Theory, &[u64]) -> State;

        struct Trajectory { states: Vec<State>, actions: Vec<ActionId> }
        impl Trajectory: [Clone, Debug, Hash, Ord, Shared];
        fn Trajectory::literal_holds(&Trajectory, usize, Literal) -> bool;
        fn Trajectory::constraint_holds(&Trajectory, usize, &Constraint) -> bool;
    }
}

mod wording {
    use actlang_lang::wording::{WIDEST_ALIGNED_STEP, abridged, and_more, count, grouped, nearest, printable, some_of};

    released! {
        const WIDEST_ALIGNED_STEP: usize;
        fn abridged(&str) -> String;
        fn and_more(usize, usize) -> Option<String>;
        fn count(usize, &str) -> String;
        fn grouped(usize) -> String;
        fn nearest(&str, impl IntoIterator<Item = u8>, impl Fn(&u8) -> &str) -> Option<u8>;
        fn printable(&str) -> String;
        fn some_of(impl ExactSizeIterator<Item = String>) -> String;
    }
}
