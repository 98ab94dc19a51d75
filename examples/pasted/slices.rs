// Two tables, of which the first is faulty.
impl Table for Heun3 {
    const C: &'static [f64] = &[0.0, 1.0 / 3.0, 2.0 / 3.0];
    const A: &'static [&'static [f64]] = &[&[], &[1.0 / 3.0], &[0.0, 1.0 / 3.0]];
    const B: &'static [f64] = &[0.25, 0.0, 0.75];
}

mod radau {
    const A11: f64 = 5.0 / 12.0;
    const A12: f64 = -1.0 / 12.0;
    const A21: f64 = 0.75;
    const A22: f64 = 0.25;
    const B1: f64 = 0.75;
    const B2: f64 = 0.25;
}
