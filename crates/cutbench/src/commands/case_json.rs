//! The line of JSON that `solve` and `run` print for a case.

use cutbench_harness::{Case, CertificateJson, Finished, PatternJson, Status};
use cutbench_report::internal::PlanJson;
use serde::Serialize;

/// A case, with its answer if that is at hand.
#[derive(Serialize)]
pub struct CaseJson<'a> {
    #[serde(flatten)]
    case: &'a Case,
    #[serde(skip_serializing_if = "Option::is_none")]
    suite: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    packing: Option<Vec<PatternJson>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    certificate: Option<CertificateJson>,
    #[serde(flatten)]
    plan: Option<PlanJson<'a>>,
}

impl<'a> CaseJson<'a> {
    /// A case of a suite, without its answer.
    pub fn in_suite(suite: &'a str, case: &'a Case) -> Self {
        Self { case, suite: Some(suite), packing: None, certificate: None, plan: None }
    }

    /// A case with its packing, its certificate and its cutting plan.
    pub fn with_answer(suite: Option<&'a str>, finished: &Finished<'a>) -> Self {
        let Finished { problem, case, outcome, .. } = *finished;
        let certificate = outcome.and_then(|outcome| outcome.certificate.as_ref());
        let valid = outcome.filter(|_| case.bins.is_some() && case.status != Status::Wrong);
        Self {
            case,
            plan: Some(PlanJson::new(problem, valid.map(|outcome| &outcome.packing))),
            suite,
            packing: outcome.map(|outcome| PatternJson::all(problem, &outcome.packing)),
            certificate: certificate.map(|certificate| CertificateJson::new(problem, certificate)),
        }
    }
}
