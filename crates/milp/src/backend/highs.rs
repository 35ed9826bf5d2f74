//! HiGHS, with the gap at zero. good_lp builds the model; the solve goes to the inner model, since good_lp's own gives
//! neither bound nor nodes and cannot be interrupted.
#![allow(unsafe_code, reason = "the `highs` crate wraps no callbacks, partial starts or 64-bit counts")]

use std::ffi::{c_char, c_int, c_void};

use highs::{HighsModelStatus, HighsSolutionStatus, SolvedModel};
use highs_sys::{
    Highs_getInt64InfoValue, Highs_setCallback, Highs_setSparseSolution, Highs_startCallback, Highs_versionMajor,
    Highs_versionMinor, Highs_versionPatch, HighsCallbackDataIn, HighsCallbackDataOut, HighsInt, STATUS_OK,
    kHighsCallbackIpmInterrupt, kHighsCallbackMipImprovingSolution, kHighsCallbackMipInterrupt,
    kHighsCallbackSimplexInterrupt,
};

use super::{Job, load};
use crate::model::{Column, Model};

pub(super) fn version() -> String {
    // SAFETY: these return constants.
    unsafe { format!("{}.{}.{}", Highs_versionMajor(), Highs_versionMinor(), Highs_versionPatch()) }
}

pub(super) fn solve(model: &Model, job: &Job, is_careful: bool) -> Result<(), String> {
    let Some(problem) = load(model, good_lp::highs, job, 0) else { return Ok(()) };
    let mut highs = problem.try_into_inner().map_err(|error| error.to_string())?;
    highs.make_quiet();
    highs.set_option("mip_rel_gap", 0.0);
    highs.set_option("mip_abs_gap", 0.0);
    highs.set_option("threads", job.settings.threads().min(1024) as i32);
    if let Some(left) = job.time_left() {
        highs.set_option("time_limit", left.as_secs_f64());
    }
    if is_careful {
        highs.set_option("presolve", "off");
        // No tighter: at 1e-10 HiGHS proves wrong optima far more often.
        highs.set_option("mip_feasibility_tolerance", 1e-8);
        highs.set_option("primal_feasibility_tolerance", 1e-9);
    }
    if model.is_start_nearly_optimal {
        // Only the proof is missing. Looking for plans and strong branching each made that slower.
        highs.set_option("mip_heuristic_effort", 0.0);
        for heuristic in ["rins", "rens", "root_reduced_cost", "feasibility_jump"] {
            highs.set_option(format!("mip_heuristic_run_{heuristic}"), false);
        }
        highs.set_option("mip_pscost_minreliable", 0);
    }
    let (columns, values): (Vec<HighsInt>, Vec<f64>) =
        model.start().map(|(column, value)| (column as HighsInt, value)).unzip();
    // SAFETY: the pointer is that of a live model, HiGHS copies the two arrays of equal length, and `job` outlives
    // the model, which is dropped in this function.
    unsafe {
        let pointer = highs.as_mut_ptr();
        if !columns.is_empty() {
            Highs_setSparseSolution(pointer, columns.len() as HighsInt, columns.as_ptr(), values.as_ptr());
        }
        Highs_setCallback(pointer, Some(on_event), std::ptr::from_ref(job).cast_mut().cast());
        for event in [
            kHighsCallbackMipImprovingSolution,
            kHighsCallbackMipInterrupt,
            kHighsCallbackSimplexInterrupt,
            kHighsCallbackIpmInterrupt,
        ] {
            Highs_startCallback(pointer, event);
        }
    }

    let solved = highs.try_solve().map_err(|status| format!("HiGHS ended with {status:?}"))?;
    let is_proved = match solved.status() {
        // Costs are never negative, so the model is never unbounded.
        HighsModelStatus::Optimal | HighsModelStatus::Infeasible | HighsModelStatus::UnboundedOrInfeasible => true,
        HighsModelStatus::ReachedTimeLimit | HighsModelStatus::ReachedInterrupt => false,
        status => return Err(format!("HiGHS ended with {status:?}")),
    };
    let has_solution = solved.primal_solution_status() == HighsSolutionStatus::Feasible;
    job.update(|findings| {
        findings.is_proved = is_proved;
        findings.values = has_solution.then(|| solved.get_solution().columns().to_vec());
        findings.cost = has_solution.then(|| solved.objective_value());
        if model.columns.iter().any(Column::is_branched_on) {
            findings.bound = solved.double_info_value(c"mip_dual_bound").ok().filter(|bound| bound.is_finite());
            findings.nodes = node_count(&solved).unwrap_or(findings.nodes);
        } else {
            findings.bound = findings.cost.filter(|_| is_proved);
        }
    });
    Ok(())
}

fn node_count(solved: &SolvedModel) -> Option<u64> {
    let mut nodes = 0_i64;
    // SAFETY: the model is alive, the name ends in a zero, and HiGHS writes one 64-bit integer.
    let status = unsafe { Highs_getInt64InfoValue(solved.as_ptr(), c"mip_node_count".as_ptr(), &raw mut nodes) };
    u64::try_from(nodes).ok().filter(|_| status == STATUS_OK)
}

/// Keeps the best solution and bound where the caller finds them even if HiGHS overruns, and passes on a cancellation.
unsafe extern "C" fn on_event(
    event: c_int,
    _message: *const c_char,
    report: *const HighsCallbackDataOut,
    reply: *mut HighsCallbackDataIn,
    job: *mut c_void,
) {
    // SAFETY: `job` is the pointer given to `Highs_setCallback`; the others are null or valid during this call.
    let (job, report, reply) = unsafe { (&*job.cast::<Job>(), report.as_ref(), reply.as_mut()) };
    let Some(report) = report else { return };
    if event == kHighsCallbackMipImprovingSolution {
        if !report.mip_solution.is_null() {
            // SAFETY: for this event HiGHS passes a solution of this length.
            let values = unsafe { std::slice::from_raw_parts(report.mip_solution, report.mip_solution_size as usize) };
            job.update(|findings| {
                (findings.values, findings.cost) = (Some(values.to_vec()), Some(report.objective_function_value));
            });
        }
        return;
    }
    let mut is_worked_out = false;
    if event == kHighsCallbackMipInterrupt {
        job.update(|findings| {
            findings.bound = Some(report.mip_dual_bound).filter(|bound| bound.is_finite());
            findings.nodes = report.mip_node_count.max(0) as u64;
        });
        is_worked_out = job.is_worked_out(report.mip_total_lp_iterations.max(0) as u64);
    }
    if let Some(reply) = reply {
        reply.user_interrupt = (is_worked_out || job.is_cancelled()).into();
    }
}
