//! Finds the file that another needs, by the name of what it defines: the domain of a problem.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use itertools::Itertools;

use super::{Loader, Options, Reader, language_of};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::language::Language;
use crate::base::source::FileId;
use crate::base::wording::some_of;
use crate::languages::{Pairing, Part};
use crate::syntax::{ParsedFile, Program};

/// What a file looks for in another.
#[derive(Clone)]
pub struct PartnerSearch {
    language: Language,
    pairing: &'static dyn Pairing,
    /// The part that the other file must have.
    is_for_offer: bool,
    name: Arc<str>,
    /// The file that looks.
    pub seeker: PathBuf,
}

impl PartnerSearch {
    /// Gives nothing unless the file, read in `language`, is one half of a pair.
    pub fn of(language: Language, file: &ParsedFile) -> Option<Self> {
        let pairing = language.frontend().pairing()?;
        let (name, is_for_offer) = match pairing.part(file) {
            Part::Offers(name) => (name, false),
            Part::Wants { name, .. } => (name, true),
            Part::Neither => return None,
        };
        Some(Self { language, pairing, is_for_offer, name, seeker: file.source.path.clone() })
    }

    /// Whether the seeker is the half that others need, and so may have many partners.
    pub fn is_for_dependants(&self) -> bool {
        !self.is_for_offer
    }

    /// The seeker's folder, and the one above.
    pub fn folders(&self) -> [PathBuf; 2] {
        let folder = self.seeker.parent().unwrap_or(Path::new(""));
        let above = folder.parent().filter(|_| folder.file_name().is_some());
        [folder.to_owned(), above.map_or_else(|| folder.join(".."), Path::to_owned)]
    }

    /// Whether a closed file of this name is worth a look.
    pub fn may_be_at(&self, path: &Path) -> bool {
        self.language.is_extension_of(&path.with_extension(path.extension().unwrap_or_default().to_ascii_lowercase()))
    }

    /// Whether a file that begins with `start` fits. Gives nothing if that does not tell.
    pub fn fits(&self, start: &str) -> Option<bool> {
        Some(match self.pairing.part_by_start(start)? {
            Part::Offers(name) => self.is_for_offer && name == self.name,
            Part::Wants { name, .. } => !self.is_for_offer && name == self.name,
            Part::Neither => false,
        })
    }

    /// Sorts the files that fit. One that is named after the seeker and stands beside it was made for it, so it comes
    /// even before those that `is_favoured`.
    pub fn sort(&self, paths: &mut [PathBuf], is_favoured: impl Fn(&Path) -> bool) {
        let [folder, above] = self.folders();
        let seekers_words = self.telling_words(&self.seeker);
        paths.sort_by_cached_key(|path| {
            let distance = [&folder, &above].iter().position(|near| path.parent() == Some(near)).unwrap_or(2);
            let words = self.telling_words(path);
            let shared = if seekers_words.starts_with(&words) { words.len() } else { 0 };
            let is_made_for_seeker = distance == 0 && shared > 0;
            let is_usual = path.file_stem().is_some_and(|stem| stem.eq_ignore_ascii_case(self.pairing.noun()));
            (
                !is_made_for_seeker,
                !is_made_for_seeker && !is_favoured(path),
                distance,
                Reverse(shared),
                !is_usual,
                path.clone(),
            )
        });
    }

    /// The runs of letters and of digits in a file's name, so that `p01-domain` and `domain01` both give `01`.
    fn telling_words(&self, path: &Path) -> Vec<String> {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
        let runs = stem.chars().chunk_by(|character| (character.is_alphabetic(), character.is_numeric()));
        let words =
            runs.into_iter().filter(|(class, _)| *class != (false, false)).map(|(_, run)| String::from_iter(run));
        words.filter(|word| !self.pairing.filler_words().contains(&&**word)).collect()
    }
}

impl Reader {
    /// Reads the file that the problem needs, unless another was given for it. If there is none, the front end says so.
    pub(super) fn read_partner(&mut self, loader: &mut dyn Loader) {
        let Some(pairing) = self.frontend.pairing() else { return };
        // A file of annotations alone is no part of the pair that it names.
        let files = (0..).map(FileId).zip(&self.program.files).filter(|(_, file)| !file.statements.is_empty());
        let parts = files.map(|(id, file)| (id, pairing.part(file))).collect_vec();
        let Some(&(seeker, Part::Wants { ref name, range })) = parts.first() else { return };
        let search = PartnerSearch::of(self.program.language, self.program.file(seeker));
        let Some(search) = search.filter(|_| parts.iter().all(|(_, part)| matches!(part, Part::Wants { .. }))) else {
            return;
        };
        let paths = loader.partners(&search);
        // A file that also holds a problem of its own is no domain for another.
        let found = paths.iter().enumerate().find_map(|(index, path)| {
            let file = loader.load(path)?.ok()?;
            (pairing.part(&self.as_part_of_program(&file)) == Part::Offers(name.clone())).then_some((index, file))
        });
        let Some((index, file)) = found else { return };
        let span = range.in_file(seeker);
        let id = self.read(&file, loader);
        self.program.includes.push((span, id));
        if let [taken, others @ ..] = &paths[index..]
            && !others.is_empty()
        {
            let [folder, _] = search.folders();
            let shown = |path: &PathBuf| path.strip_prefix(&folder).unwrap_or(path).display().to_string();
            let message = format!("several files define the {} `{name}`; `{}` is taken", pairing.noun(), shown(taken));
            let help = format!("it is also in {}", some_of(others.iter().map(shown)));
            self.report(Diagnostic::new(Code::SeveralDomains, span, message).help(help));
        }
    }
}

impl ParsedFile {
    /// Whether it is a domain or a problem that finds the other by name, so that no file includes it.
    pub fn is_half_of_pair(&self) -> bool {
        self.language.is_some_and(|language| PartnerSearch::of(language, self).is_some())
    }
}

impl Program {
    /// The roots of each program among `files`. They are all one, unless they are several problems or domains: then
    /// each problem goes with its domain, and a domain without a problem goes alone. So does a plan.
    pub fn separate(files: &[Arc<ParsedFile>], options: &Options) -> Vec<Vec<Arc<ParsedFile>>> {
        let (plans, others): (Vec<_>, Vec<_>) =
            files.iter().cloned().partition(|file| file.is_plan() && file.names_files());
        let programs =
            if others.is_empty() && !plans.is_empty() { Vec::new() } else { Self::in_pairs(&others, options) };
        programs.into_iter().chain(plans.into_iter().map(|plan| vec![plan])).collect()
    }

    fn in_pairs(files: &[Arc<ParsedFile>], options: &Options) -> Vec<Vec<Arc<ParsedFile>>> {
        let language = options.language.unwrap_or_else(|| language_of(files));
        let Some(pairing) = language.frontend().pairing() else { return vec![files.to_vec()] };
        let files = files.iter().unique_by(|file| Arc::as_ptr(file)).collect_vec();
        let (offers, others): (Vec<_>, Vec<_>) =
            files.iter().copied().partition(|file| matches!(pairing.part(file), Part::Offers(_)));
        if offers.len() <= 1 && others.len() <= 1 {
            return vec![files.into_iter().cloned().collect()];
        }
        let partner_of = |file: &ParsedFile| {
            let search = PartnerSearch::of(language, file).filter(|_| !file.names_files())?;
            let fitting = offers.iter().filter(|offer| pairing.part(offer) == Part::Offers(search.name.clone()));
            let mut paths = fitting.map(|offer| offer.source.path.clone()).collect_vec();
            search.sort(&mut paths, |_| false);
            // The only one given is meant for all, and a problem that names another is told so.
            offers.iter().copied().find(|offer| offers.len() == 1 || paths.first() == Some(&offer.source.path))
        };
        let mut programs =
            others.iter().map(|&file| partner_of(file).into_iter().chain([file]).cloned().collect_vec()).collect_vec();
        let is_unused = |offer: &&Arc<ParsedFile>| programs.iter().all(|roots| !Arc::ptr_eq(&roots[0], offer));
        let unused = offers.iter().copied().filter(is_unused).map(|offer| vec![offer.clone()]).collect_vec();
        programs.extend(unused);
        programs
    }
}
