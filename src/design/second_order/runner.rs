//! Analyses jobs, each with the stiffness that it asks for.

use super::Collapse;
use super::planner::Job;
use crate::analysis::added::Amplified;
use crate::analysis::buckling::second_order::{Amplifier, Imperfection};
use crate::base::parallel::each_case;
use std::collections::BTreeMap;

pub struct Runner<'a> {
    pub amplifier: &'a Amplifier<'a>,
    pub creeping: Option<Amplifier<'a>>,
    /// By the count of columns.
    pub imperfections: BTreeMap<usize, Vec<Imperfection>>,
}

impl<'a> Runner<'a> {
    /// The results of each job, and the collapse of one that has none.
    pub fn run(
        self,
        jobs: &[Job],
        worst: &Job,
        members: usize,
    ) -> (Vec<Option<Vec<Amplified>>>, Option<Collapse>) {
        let amplify = |job: &Job| self.amplifier(job).amplify(job.combination, &self.shapes(job));
        // While sizing is far from its end, the worst combination has no equilibrium, and the others can be spared.
        let Some(first) = amplify(worst) else { return (Vec::new(), Some(self.collapse(worst))) };
        let is_other = |job: &Job| job.combination != worst.combination;
        let mut results = each_case(jobs, 100 * members, |job| is_other(job).then(|| amplify(job))?);
        results[jobs.partition_point(|job| job.combination < worst.combination)] = Some(first);
        let lost = results.iter().position(Option::is_none);
        (results, lost.map(|index| self.collapse(&jobs[index])))
    }

    fn collapse(&self, job: &Job) -> Collapse {
        let level = self.amplifier(job).limit(job.combination, &self.shapes(job), 1.0);
        Collapse { combination: job.combination, level, needed: 1.0 }
    }

    fn amplifier(&self, job: &Job) -> &Amplifier<'a> {
        match &self.creeping {
            Some(creeping) if job.creeps => creeping,
            _ => self.amplifier,
        }
    }

    /// The imperfections of a job with their numbers.
    fn shapes(&self, job: &Job) -> Vec<(usize, &Imperfection)> {
        job.shapes.iter().map(|&i| (i + 1, &self.imperfections[&job.columns][i])).collect()
    }
}
