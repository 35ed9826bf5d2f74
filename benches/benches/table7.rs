//! Both DPs and the MILP on the sizes of the paper's Table 7. A time includes the checker, and each group first checks its answers.
#![allow(missing_docs, reason = "criterion's macros make undocumented functions")]

use std::hint::black_box;
use std::time::Duration;

use criterion::{BenchmarkId, Criterion, SamplingMode, criterion_group, criterion_main};
use lotsize_benches::{TABLE7_SIZES, assert_same_optimum, instances, rotation};
use lotsize_core::{Settings, Solver};
use lotsize_planner::Method;

fn measure(criterion: &mut Criterion, method: Method, reference: Method) {
    let mut group = criterion.benchmark_group(method.name());
    group.warm_up_time(Duration::from_millis(300)).measurement_time(Duration::from_millis(1500));
    if method == Method::Milp {
        group.sample_size(10).sampling_mode(SamplingMode::Flat);
    }
    let settings = Settings::default();
    for (suppliers, periods) in TABLE7_SIZES {
        let count = if method == Method::Milp { 5 } else { rotation(suppliers, periods) };
        let instances = instances(suppliers, periods, count);
        let (mut rotation, mut is_checked) = (instances.iter().cycle(), false);
        group.bench_function(BenchmarkId::from_parameter(format!("{suppliers}x{periods}")), |bencher| {
            // Inside the closure, so that a filtered run checks only what it measures.
            if !std::mem::replace(&mut is_checked, true) {
                assert_same_optimum(&method, &reference, &instances);
            }
            bencher.iter(|| method.solve(black_box(rotation.next().unwrap()), &settings));
        });
    }
    group.finish();
}

fn table7(criterion: &mut Criterion) {
    measure(criterion, Method::Dp, Method::DpPaper);
    measure(criterion, Method::DpPaper, Method::Dp);
    measure(criterion, Method::Milp, Method::Dp);
}

criterion_group!(benches, table7);
criterion_main!(benches);
