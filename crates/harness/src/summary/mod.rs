//! What a study found, and its tables, derived from its runs alone.

mod document;
mod findings;
mod group;
mod lead;
mod records;
mod sample;
mod statistics;
mod tables;
mod trial;

use std::fmt;
use std::path::Path;

use document::{Document, Format};
pub(crate) use group::Group;
use sample::Sample;
pub(crate) use sample::Time;
pub(crate) use statistics::{greatest, least};
use trial::Trial;

use crate::paper::{self, CAVEAT_WITH_UNCERTAINTY, PaperRow};
use crate::runs::{RUNS_FILE, Run, read_runs};
use crate::{Family, HarnessError, files, text};

/// What a study found. It displays as tables for a terminal.
#[derive(Debug)]
pub struct Summary {
    pub(crate) groups: Vec<Group>,
    pub(crate) solvers: Vec<String>,
}

impl Summary {
    /// Summarises a `runs.csv`, given as the file or as its folder.
    pub fn read(runs: &Path) -> Result<Self, HarnessError> {
        let path = if runs.is_dir() { runs.join(RUNS_FILE) } else { runs.to_owned() };
        let runs = read_runs(&path)?;
        if runs.is_empty() {
            return Err(HarnessError::at(&path, "it holds no runs"));
        }
        Ok(Self::of(&runs))
    }

    pub(crate) fn of(runs: &[Run]) -> Self {
        Self { groups: Group::all_of(runs), solvers: text::distinct(runs.iter().map(|run| run.solver.clone())) }
    }

    pub(crate) fn write_tables(&self, folder: &Path) -> Result<(), HarnessError> {
        files::write_csv(&folder.join("summary.csv"), &records::by_size(self))?;
        files::write_csv(&folder.join("solvers.csv"), &records::by_solver(self))?;
        let mut documents = vec![("summary", self.full_report())];
        if let Some(rows) = self.beside_paper() {
            files::write_csv(&folder.join("table7.csv"), &records::table7(self, &rows))?;
            documents.push(("table7", self.table7_report(&rows)));
        }
        for (name, document) in documents {
            files::write(&folder.join(format!("{name}.md")), document.render(Format::Markdown))?;
            files::write(&folder.join(format!("{name}.tex")), document.render(Format::Latex))?;
        }
        Ok(())
    }

    /// For each instance on which a solver is shown to be wrong: the instance, the solver and the evidence.
    pub fn disagreements(&self) -> Vec<String> {
        self.trials().filter_map(Trial::disagreement).collect()
    }

    pub(crate) fn trials(&self) -> impl Iterator<Item = &Trial> {
        self.groups.iter().flat_map(|group| &group.trials)
    }

    pub(crate) fn runs(&self) -> impl Iterator<Item = &Run> {
        self.trials().flat_map(|trial| &trial.runs)
    }

    /// All runs of one solver.
    pub(crate) fn sample(&self, solver: &str) -> Sample<'_> {
        Sample { runs: self.trials().filter_map(|trial| trial.run_of(solver)).collect() }
    }

    /// Each size with each solver that has run on it.
    fn samples(&self) -> impl Iterator<Item = (&Group, &str, Sample<'_>)> {
        let pairs = self.groups.iter().flat_map(|group| self.solvers.iter().map(move |solver| (group, solver)));
        let samples = pairs.map(|(group, solver)| (group, solver.as_str(), group.sample(solver)));
        samples.filter(|(_, _, sample)| !sample.runs.is_empty())
    }

    /// Whether the instances have purchase terms, so that the paper's times say nothing about them.
    pub(crate) fn has_purchase_terms(&self) -> bool {
        self.groups.iter().any(|group| group.family.parse().is_ok_and(Family::has_purchase_terms))
    }

    /// Whether the runs are of policies, whose costs are expected values.
    pub(crate) fn is_uncertain(&self) -> bool {
        self.groups.iter().any(|group| group.family.parse().is_ok_and(Family::is_uncertain))
    }

    /// Whether any instance has larger quantities than its family.
    pub(crate) fn is_scaled(&self) -> bool {
        self.groups.iter().any(|group| group.quantity_factor.get() > 1)
    }

    /// Our results with the paper's rows, if the runs are of its nine sizes and one family at its own scale.
    pub(crate) fn beside_paper(&self) -> Option<Vec<(&Group, PaperRow)>> {
        let paper = paper::table7();
        let same_sizes = self.groups.iter().map(|group| group.size).eq(paper.iter().map(PaperRow::size));
        let one_family = self.groups.iter().all(|group| group.family == self.groups[0].family);
        (same_sizes && one_family && !self.is_scaled() && !self.runs().any(Run::is_on_given_instance))
            .then(|| self.groups.iter().zip(paper).collect())
    }

    fn table7_report(&self, rows: &[(&Group, PaperRow)]) -> Document {
        if self.is_uncertain() {
            let notes = [vec![CAVEAT_WITH_UNCERTAINTY.into()], findings::general(self)].concat();
            return Document { tables: tables::table7_with_uncertainty(self).into(), notes };
        }
        if self.has_purchase_terms() {
            let tables = vec![tables::table7_with_terms(self), tables::plans(self)];
            return Document { tables, notes: [findings::with_terms(self), findings::general(self)].concat() };
        }
        let notes = [findings::against_paper(rows), findings::general(self)].concat();
        Document { tables: vec![tables::table7(self, rows)], notes }
    }

    fn short_report(&self) -> Document {
        let tables =
            vec![tables::given_instances(self), tables::times(self), tables::plans(self), tables::overall(self)];
        Document { tables, notes: findings::general(self) }
    }

    fn full_report(&self) -> Document {
        let mut report = self.short_report();
        report.tables.push(tables::details(self));
        report
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let report = match self.beside_paper() {
            Some(rows) => {
                let mut report = self.table7_report(&rows);
                // The gaps of the rules of thumb are the point of running them, on these sizes as on any.
                let has_costs = self.has_purchase_terms() || self.is_uncertain();
                if !has_costs && self.runs().any(|run| run.is_finished() && !run.is_proved()) {
                    report.tables.push(tables::plans(self));
                }
                report
            }
            None => self.short_report(),
        };
        formatter.write_str(&report.render(Format::Terminal))
    }
}
