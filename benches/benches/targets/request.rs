//! What a `Request` adds to a solve of microseconds.

use std::hint::black_box;
use std::time::Duration;

use lotsize_benches::{instances, race, rotation, solve_all};
use lotsize_lib::{Files, Input, Method, Request, Settings, Solver, write_instance_json};

pub fn run() {
    let instances = instances(30, 50, rotation(30, 50));
    let from_json = |instance| {
        let mut json = Vec::new();
        write_instance_json(instance, &mut json).expect("JSON holds every instance");
        Request::new(Files::new().with_file(Input::from_bytes("instance", json)))
    };
    let plain: Vec<_> = instances.iter().cloned().map(Request::new).collect();
    let timed: Vec<_> = plain.iter().map(|request| request.clone().with_time_limit(Duration::from_secs(60))).collect();
    let read: Vec<_> = instances.iter().map(from_json).collect();
    for (request, instance) in [&plain, &timed, &read].into_iter().flat_map(|requests| requests.iter().zip(&instances))
    {
        let optimum = Method::DpPaper.solve(instance, &Settings::default()).expect("the checker accepts the plan");
        let cost = request.solve().expect("the request is answered").cost();
        assert!(cost.zip(optimum.cost()).is_some_and(|(cost, optimum)| lotsize_lib::costs_agree(cost, optimum)));
    }

    let run = |requests: &[Request]| requests.iter().for_each(|request| drop(black_box(request.solve())));
    let times = race(201, [&|| solve_all(Method::Dp, &instances), &|| run(&plain), &|| run(&timed), &|| run(&read)]);
    let names = ["Solver::solve", "Request::solve", "with a time limit", "from JSON in memory"];
    for (name, seconds) in names.into_iter().zip(times) {
        println!("  30x50  {name:<20} {:6.1} µs", seconds * 1e6 / instances.len() as f64);
    }
}
