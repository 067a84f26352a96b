//! Smooth switches.

/// Falls smoothly from 1 at x ≤ 0 to 0 at x ≥ 1.
pub fn fade(x: f64) -> f64 {
    let x = x.clamp(0.0, 1.0);
    1.0 - x * x * (3.0 - 2.0 * x)
}

/// Rises smoothly from 0 to 1 between two values of x.
pub fn rise(x: f64, [low, high]: [f64; 2]) -> f64 {
    1.0 - fade((x - low) / (high - low))
}
