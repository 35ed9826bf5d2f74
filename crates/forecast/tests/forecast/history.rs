//! Forecasts of made-up sales whose truth is known.

use crate::common::{Draws, catalogue, first_forecast, sole};
use lotsize_core::{Instance, ItemSpec, SupplierSpec};
use lotsize_forecast::{BAND, Forecast, ForecastError, Method, forecast};

fn known(units: impl IntoIterator<Item = f64>) -> Vec<Option<f64>> {
    units.into_iter().map(Some).collect()
}

fn warns(forecast: &Forecast, start: &str, item: &str) -> bool {
    forecast.warnings().iter().any(|warning| warning.starts_with(start) && warning.contains(item))
}

#[test]
fn a_constant_demand_is_forecast_exactly_and_needs_no_cushion() {
    let (certain, report) = forecast(&sole(ItemSpec::from_history("nut", known([40.0; 30])), 2)).unwrap();
    assert_eq!(certain.items()[0].demand(), [40.0; 8]);
    assert_eq!(report.items()[0].method(), Method::Level);
    assert!(report.items()[0].safety_stock().iter().all(|&stock| stock <= 3.0), "{report:?}");
}

#[test]
fn unknown_periods_are_not_zeros() {
    let with_gaps = |gap| (0..40).map(|week| if week % 3 == 0 { gap } else { Some(30.0) }).collect();
    assert!((first_forecast(with_gaps(None)).forecast()[0] - 30.0).abs() < 1e-9);
    assert!(first_forecast(with_gaps(Some(0.0))).forecast()[0] < 22.0);
}

#[test]
fn zeros_before_a_launch_are_left_out() {
    let item = first_forecast(known([0.0; 30].into_iter().chain([20.0, 22.0, 18.0, 21.0, 19.0, 20.0])));
    assert!((item.forecast()[0] - 20.0).abs() < 1.0, "{item:?}");
}

#[test]
fn a_dying_item_is_forecast_low_and_named() {
    let history = known(Draws::new(1).poissons(30.0, 40).into_iter().chain([0.0; 8]));
    let (_, report) = forecast(&sole(ItemSpec::from_history("nut", history), 1)).unwrap();
    assert!(report.items()[0].forecast()[0] < 3.0, "{report:?}");
    assert!(warns(&report, "Steady sales have stopped", "\"nut\""));
}

#[test]
fn a_spike_is_capped_and_a_new_level_is_followed() {
    let mut history = known(Draws::new(2).poissons(20.0, 52));
    history[49] = Some(5000.0);
    let item = first_forecast(history.clone());
    assert_eq!(item.spikes(), [49]);
    assert!(item.forecast()[0] < 26.0 && item.error().unwrap() < 12.0, "{item:?}");

    history[46..].fill(Some(100.0));
    let item = first_forecast(history);
    assert!(item.spikes().is_empty() && item.forecast()[0] > 80.0, "{item:?}");
}

#[test]
fn steady_growth_is_not_left_far_behind() {
    let item = first_forecast(known((0..40).map(|month| f64::from(100 + 5 * month))));
    assert!((item.forecast()[0] - 300.0).abs() < 10.0, "{item:?}");
}

#[test]
fn rare_demand_is_forecast_as_its_rate() {
    let mut draws = Draws::new(3);
    let (_, report) = forecast(&catalogue((0..200).map(|_| draws.poissons(0.25, 48)), None)).unwrap();
    let mean = report.items().iter().map(|item| item.forecast()[0]).sum::<f64>() / 200.0;
    assert!((mean - 0.25).abs() < 0.025, "{mean}");
    assert!(report.items().iter().all(|item| item.method() == Method::Intermittent));
}

#[test]
fn slow_movers_are_drawn_together_only_as_far_as_their_differences_are_luck() {
    let mut draws = Draws::new(11);
    let mut spread = |rate: fn(usize) -> f64| {
        let (_, report) = forecast(&catalogue((0..400).map(|item| draws.poissons(rate(item), 20)), None)).unwrap();
        let errors = report.items().iter().enumerate().map(|(item, it)| (it.forecast()[0] - rate(item)).powi(2));
        errors.sum::<f64>() / 400.0
    };
    // An item's own mean has a squared error of its rate over 20.
    assert!(spread(|_| 1.0) < 0.01);
    assert!(spread(|item| if item % 2 == 0 { 0.2 } else { 2.0 }) < 0.1);
}

#[test]
fn items_lend_their_season_to_one_that_is_too_new_to_show_it() {
    let (mut draws, index) = (Draws::new(4), |month: usize| if month % 12 == 2 { 3.0 } else { 1.0 });
    let mut sales = |months: std::ops::Range<usize>| months.map(|it| draws.poisson(20.0 * index(it))).collect();
    let histories = (0..60).map(|item| sales(if item == 0 { 29..36 } else { 0..36 }));
    let (_, report) = forecast(&catalogue(histories, Some(12))).unwrap();
    let new = &report.items()[0];
    assert_eq!((new.method(), report.season()), (Method::Seasonal, Some(12)));
    assert!((new.forecast()[2] / new.forecast()[0] - 3.0).abs() < 0.3, "{new:?}");
}

#[test]
fn an_item_keeps_a_season_that_the_others_lack() {
    let (mut draws, wave) = (Draws::new(5), |month: usize| if month % 12 < 4 { 180.0 } else { 60.0 });
    for items in [1, 40] {
        let mut sales =
            |item| (0..48).map(|month| draws.poisson(if item == 0 { wave(month) } else { 100.0 })).collect();
        let (_, report) = forecast(&catalogue((0..items).map(&mut sales), Some(12))).unwrap();
        let forecast = report.items()[0].forecast();
        assert!((forecast[1] / 180.0 - 1.0).abs() < 0.15 && (forecast[6] / 60.0 - 1.0).abs() < 0.2, "{forecast:?}");
    }
}

#[test]
fn noise_is_not_taken_for_a_season() {
    let mut draws = Draws::new(6);
    let (_, report) = forecast(&catalogue((0..100).map(|_| draws.poissons(10.0, 36)), Some(12))).unwrap();
    let errors = report.items().iter().flat_map(|item| item.forecast()).map(|mean| (mean - 10.0).powi(2));
    // The mean of the last year alone would have a squared error of 0.83.
    assert!(errors.sum::<f64>() / 800.0 < 0.83);
}

#[test]
fn the_band_holds_its_share_of_the_next_demands() {
    let mut draws = Draws::new(7);
    let (_, report) = forecast(&catalogue((0..1000).map(|_| draws.poissons(60.0, 60)), None)).unwrap();
    let inside = report.items().iter().filter(|item| (item.low()[0]..=item.high()[0]).contains(&draws.poisson(60.0)));
    assert!((inside.count() as f64 / 1000.0 - BAND).abs() < 0.07);
}

#[test]
fn the_unit_of_measure_does_not_matter() {
    let sales: Vec<f64> = Draws::new(8).poissons(9.0, 40).into_iter().map(|units| units + 0.37).collect();
    let in_unit = |unit: f64| first_forecast(known(sales.iter().map(|units| units * unit)));
    let (small, large) = (in_unit(1e-3), in_unit(1001.0));
    assert!((large.forecast()[0] / small.forecast()[0] / 1001e3 - 1.0).abs() < 1e-6);
    assert!((large.safety_stock()[5] / small.safety_stock()[5] / 1001e3 - 1.0).abs() < 0.01);
}

#[test]
fn too_little_history_is_an_error_or_a_caution() {
    let error = forecast(&sole(ItemSpec::from_history("nut", vec![Some(4.0), None, Some(5.0)]), 1)).unwrap_err();
    assert!(matches!(error, ForecastError::TooShort { longest: 2, .. }), "{error}");

    let instance = Instance::builder(4)
        .item(ItemSpec::from_history("old", known(Draws::new(9).poissons(9.0, 20))))
        .item(ItemSpec::from_history("new", known([7.0])))
        .item(ItemSpec::from_history("none", vec![None; 20]))
        .supplier((0..3).fold(SupplierSpec::new("Acme", 5.0), |it, item| it.price(item, 1.0)))
        .season(52);
    let (_, report) = forecast(&instance.build().unwrap()).unwrap();
    assert_eq!((report.items()[1].forecast()[0].round(), report.items()[2].method()), (7.0, Method::NoHistory));
    assert!(warns(&report, "Fewer than 8 periods", "\"new\"") && warns(&report, "No past demand", "\"none\""));
    assert!(warns(&report, "The history has 20 periods", "52"));
    assert_eq!(serde_json::from_str::<Forecast>(&serde_json::to_string(&report).unwrap()).unwrap(), report);
}

#[test]
fn odd_histories_and_terms_give_an_instance_with_finite_numbers() {
    let mut draws = Draws::new(10);
    for case in 0..1500 {
        let horizon = 1 + draws.below(9);
        let (mut builder, mut supplier) =
            (Instance::builder(horizon), SupplierSpec::new("Acme", draws.of(&[0.0, 90.0])));
        for item in 0..1 + draws.below(3) {
            let (scale, gaps) = (draws.of(&[0.0, 1e-6, 0.3, 1.0, 1.0, 1e9]), draws.of(&[0, 2, 9]));
            let length = if item == 0 { 3 + draws.below(40) } else { draws.below(40) };
            let mut period =
                |at| (at < 3 || draws.below(10) >= gaps).then(|| scale * draws.of(&[0.0, 0.0, 1.0, 3.0, 400.0]));
            let spec = ItemSpec::from_history(format!("{item}"), (0..length).map(&mut period).collect());
            let spec = spec.holding_cost(draws.of(&[0.0, 0.01, 5.0])).initial_inventory(draws.of(&[0.0, 2.5, 1e4]));
            builder = builder.item(match draws.below(4) {
                0 => spec.lost_sale_cost(draws.of(&[0.0, 3.0, 1e6])),
                1 => spec.backlog_cost(draws.of(&[0.0, 3.0])),
                2 => spec.service_level(draws.of(&[0.01, 0.9, 0.99999])),
                _ => spec,
            });
            supplier = supplier.price(item, draws.of(&[0.0, 2.0])).min_quantity(item, draws.of(&[0.0, 50.0]));
        }
        let instance = builder.supplier(supplier.lead_time(draws.of(&[0, 1, 5, 30]))).season(draws.of(&[1, 2, 4, 12]));
        let (_, report) = forecast(&instance.build().unwrap()).unwrap_or_else(|error| panic!("case {case}: {error}"));
        for item in report.items() {
            let numbers = [item.low(), item.forecast(), item.high(), item.safety_stock()].concat();
            let numbers = numbers.into_iter().chain(item.error()).chain(item.fill_rate());
            assert!(numbers.into_iter().all(|number| number.is_finite() && number >= 0.0), "case {case}: {item:?}");
        }
    }
}
